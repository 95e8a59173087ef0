% The plays that are considered: all that end by the last tick. tngasp's searches load speed/windows.lp in its place.

option(P,U,E,V,T) :- player(P), step(U,E,V,T).
drift(P,U,E,V,T)  :- player(P), step(U,E,V,T), stay.

resource(V) :- vertex(V).
resource(E) :- duration(E,_).

date(0).
date(T) :- tick(_,T).

room(R,1..N,T) :- resource(R), date(T), N = #count { P : player(P) }.

#show at/3. #show rides/3.
