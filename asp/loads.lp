% How many players use each resource: a vertex, or a weighted edge. room(R,K,T) lists the loads that are asked about.

#defined size/2.

%*! uses(P,R,T)

Player P uses resource R in the tick from date T. It is charged(P,R,T) if it has not yet arrived.
*%
charged(P,V,T) :- travels(P,V,T), vertex(V), not rides(P,_,T).
charged(P,E,S) :- duration(E,_), move(P,_,E,_,T), tick(S,T).

uses(P,R,T) :- charged(P,R,T).
uses(P,V,T) :- roams(P,V,T), vertex(V), not rides(P,_,T).
uses(P,E,T) :- rides(P,E,T).

%*! load(R,K,T)

At least K players use resource R in the tick from date T. Each users(R,T,Who,N) counts for N of them. Only a
model gives a player a size.
*%
users(R,T,P,1) :- uses(P,R,T), not size(P,_).
users(R,T,P,N) :- uses(P,R,T), size(P,N).

load(R,K,T) :- room(R,K,T), K <= #sum { N,Who : users(R,T,Who,N) }.
