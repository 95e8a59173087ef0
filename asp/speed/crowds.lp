% Alike players, counted and not named. crowd(G,N) is N players who share a trip, and G stands where a player would in
% the facts. Under `stay`, those who arrive go on in the crowd Rest of retires(G,Rest), which has no count.

#defined crowd/2. #defined retires/2. #defined lane/7.

%*! movers(G,U,E,V,T,K,N)

N more players of crowd G take the step from U by E, and are in V at date T. A lane(G,U,E,V,T,Low,High) carries Low
players for sure, and up to High. K numbers them.
*%
movers(G,U,E,V,T,Low,Low) :- lane(G,U,E,V,T,Low,_), Low > 0, step(U,E,V,T).
{ movers(G,U,E,V,T,K,1) : K = Low+1..High } :- lane(G,U,E,V,T,Low,High), step(U,E,V,T).

% The K-th player moves only if the one before it does.
:- movers(G,U,E,V,T,K,1), lane(G,U,E,V,T,Low,_), K > Low+1, not movers(G,U,E,V,T,K-1,1).

:- unfit(G,E), movers(G,_,E,_,_,_,_).
:- junction(V), movers(G,V,0,V,T,_,_), not target(G,V), edge(E,V,_), open(E,T), not unfit(G,E).

comes(G,V,0,G,N)         :- crowd(G,N), origin(G,V).
comes(G,V,T,(G,U,E,K),N) :- movers(G,U,E,V,T,K,N).

ends(G,V) :- crowd(G,_), target(G,V).

stands(G,V,T,Who,N)    :- comes(G,V,T,Who,N), not ends(G,V).
stands(Rest,V,T,Who,N) :- comes(G,V,T,Who,N), ends(G,V), retires(G,Rest).

% As many go on from each place as stand in it, and everyone has arrived by the last date.
place(G,V,S,T) :- stands(G,V,S,_,_), tick(S,T).
:- stands(G,V,T,_,_), crowd(G,_), not tick(T,_).
:- movers(G,U,_,_,T,_,_), not place(G,U,_,T).
:- place(G,U,S,T), 0 != #sum { N,Who : stands(G,U,S,Who,N); -N,E,V,K : movers(G,U,E,V,T,K,N) }.

% Where no weighted edge starts, to stand in a vertex is to use it.
linked(V) :- duration(E,_), edge(E,V,_).

counted(G,V,T,Who,N)       :- stands(G,V,T,Who,N), vertex(V), not linked(V).
counted(G,V,S,(G,E,W,K),N) :- linked(V), movers(G,V,E,W,T,K,N), not duration(E,_), tick(S,T).
counted(G,E,S,(G,U,K),N)   :- duration(E,_), movers(G,U,E,_,T,K,N), tick(S,T).

users(R,T,Who,N)  :- counted(_,R,T,Who,N), room(R,_,T).
payers(R,T,Who,N) :- counted(G,R,T,Who,N), crowd(G,_).

#show movers/7.
