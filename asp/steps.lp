% What can be done in one tick. Dates are those of tick(S,T): nobody can move between S and T.
% Edges are numbered from 1. A place is a vertex, on(E,K) after K ticks of edge E, or before(V,T) until a start.

#defined tick/2. #defined edge/3. #defined guard/3. #defined duration/2. #defined only/2.
#defined source/2. #defined start/2. #defined class/2.

open(E,T) :- guard(E,First,Last), tick(_,T), First <= T, T <= Last.

%*! step(U,E,V,T)

A player in place U can be in place V at date T, one tick later, by edge E. For a wait, E is 0.
*%
step(V,0,V,T) :- vertex(V), tick(_,T).
step(U,E,V,T) :- edge(E,U,V), open(E,T), not duration(E,_).

% On a weighted edge, a player cannot stop or turn.

point(E,0,U)       :- duration(E,_), edge(E,U,_).
point(E,K,on(E,K)) :- duration(E,D), K = 1..D-1.
point(E,D,V)       :- duration(E,D), edge(E,_,V).

step(U,E,V,T)         :- point(E,0,U), point(E,1,V), open(E,T).
step(on(E,K),E,V,T+1) :- step(_,E,on(E,K),T), point(E,K+1,V), tick(T,_).

% Before its start, a player is nowhere.

origin(P,V)           :- source(P,V), not start(P,_).
origin(P,before(V,T)) :- source(P,V), start(P,T).

step(before(V,Start),0,before(V,Start),T) :- origin(_,before(V,Start)), tick(_,T), T < Start.
step(before(V,Start),0,V,Start)           :- origin(_,before(V,Start)), tick(_,Start).

%*! unfit(P,E)

Edge E is open only to classes other than that of player P.
*%
unfit(P,E) :- source(P,_), only(E,_), not class(P,C) : only(E,C).
