% The least maximum cost: make the player who pays most pay as little as possible.
exceeded(C) :- cost(_,C), cost(_,D), D > C.
highest(C)  :- cost(_,C), not exceeded(C).

#minimize { C : highest(C) }.
#show highest(C) : highest(C), scale(1).
#show highest(C,S) : highest(C), scale(S), S > 1.  % the cost is C/S
