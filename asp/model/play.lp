% A model over a whole play, from date 0. It stands in for welfare.lp.

#defined overtime/0. #defined direction/1.

% A play ends with its last arrival. Only in a blind equilibrium can later moves matter.
live(S) :- tick(S,_), travels(_,_,S).
live(S) :- tick(S,_), overtime.

model_holds(F,0) :- model_initially(F).
model_holds(F,T) :- model_next(F,S), tick(S,T).

% Rules on the play may read the loads at its last date.
room(R,K,T) :- weight(R,K,_), tick(_,T).

% The welfare: direction(1) seeks the least, and direction(-1) the greatest.
#minimize { D*A,What,S : adds(A,What,S), direction(D) }.
#minimize { 0 }.

#show attempt/3.
