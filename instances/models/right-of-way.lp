% Right of way: of the players who head for one vertex at once, only the lowest number goes.
heads_for(P,V) :- tries(P,_,V).

blocked(P) :- heads_for(P,V), heads_for(Q,V), Q < P.
