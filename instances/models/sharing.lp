% Cost sharing: those who use a resource split its cost evenly.
% That cost is `parts` times its weight at load 1. clingo rounds a quotient down, and 60 is exact for up to six players.
#const parts = 60.

sharers(R,K) :- load(R,K), not load(R,K+1).

exempt(P) :- uses(P,_).
charge(P,units(parts*W/K),share) :- uses(P,R), sharers(R,K), weight(R,1,W).
