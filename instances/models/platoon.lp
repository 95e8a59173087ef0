% A platoon: a player who sets off along an edge behind a lower number saves `saving`.
#const saving = 2.

charge(P,-saving,slipstream) :- takes(P,E), takes(Q,E), Q < P.
