% Welfare as a Lagrangian bound plus excesses, for any multipliers on resources and dates, in place of welfare.lp.
% The sum below differs from the welfare by a constant and a scale. docs/exactness.md derives it.

#defined detour/6. #defined seats/4. #defined too_few/4. #defined too_many/4. #defined in_the_way/5.
#defined movers/7.

% A move that is on no cheapest route under the multipliers.
#minimize { X,P,U,E,V,T : move(P,U,E,V,T), detour(P,U,E,V,T,X) }.
#minimize { X*N,(G,K),U,E,V,T : movers(G,U,E,V,T,K,N), detour(G,U,E,V,T,X) }.

%*! paying(R,K,T)

At least K players who have not arrived use R in the tick from date T. Outside seats(R,Low,High,T), their number
alone would cost more than the search allows.
*%
payers(R,T,P,1) :- charged(P,R,T).

paying(R,K,T) :- seats(R,Low,High,T), K = Low..High+1, K <= #sum { N,Who : payers(R,T,Who,N) }.

:- seats(R,Low,_,T), not paying(R,Low,T).
:- seats(R,_,High,T), paying(R,High+1,T).

% A resource with fewer or more payers than make its net least.
#minimize { X,few(K),R,T  : too_few(R,K,T,X), not paying(R,K,T) }.
#minimize { X,many(K),R,T : too_many(R,K,T,X), paying(R,K,T) }.

% Arrived players who raise the weight for K payers.
#minimize { X,way(K,L),R,T : in_the_way(R,K,L,T,X), paying(R,K,T), not paying(R,K+1,T), load(R,L,T) }.

#minimize { 0 }.
