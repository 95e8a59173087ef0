% One play under a model, for the rules to confirm, in place of horizon.lp. A player makes the tries of given(P,E,S).

#defined given/3.

option(P,U,E,V,T) :- player(P), step(U,E,V,T), tick(S,T), given(P,E,S).
option(P,U,0,V,T) :- player(P), step(U,0,V,T).
option(P,U,E,V,T) :- player(P), step(U,E,V,T), not vertex(U).
drift(P,U,E,V,T)  :- option(P,U,E,V,T), stay.

:- given(P,E,S), not attempt(P,E,S).
:- attempt(P,E,S), not given(P,E,S).
