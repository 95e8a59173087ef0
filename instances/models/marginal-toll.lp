% A marginal-cost toll: each player pays for the weight that it adds to the others'.
% Tolls only move money, so the welfare counts the weights alone.
crowd(R,K) :- load(R,K), not load(R,K+1).

charge(P,units((K-1)*(W-Less)),toll) :- uses(P,R), crowd(R,K), weight(R,K,W), weight(R,K-1,Less).
social(units(W),P)                   :- uses(P,R), crowd(R,K), weight(R,K,W), not arrived(P).
