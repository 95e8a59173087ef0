% A bottleneck: each edge lets one player in per tick, first come, first served.
% line(E,K,P) is remembered while P is the K-th in the line for the edge E. Newcomers join it in the order of their numbers.
in_line(P,E) :- tries(P,E), holds(line(E,_,P)).

rank(P,E,(0,K)) :- tries(P,E), holds(line(E,K,P)).
rank(P,E,(1,P)) :- tries(P,E), not in_line(P,E).

ahead(P,E,K) :- rank(P,E,Own), K = #count { Q : rank(Q,E,Other), Other < Own, Q != P }.

blocked(P)        :- ahead(P,_,K), K > 0.
next(line(E,K,P)) :- ahead(P,E,K), K > 0.
