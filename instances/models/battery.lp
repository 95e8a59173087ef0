% A battery: after `range` moves, a player must rest for a tick.
% used(P,N) is remembered after N moves in a row. With nothing remembered, the battery is full.
#const range = 2.

drained(P,N) :- holds(used(P,N)).
drained(P,0) :- player(P), not holds(used(P,_)).

barred(P,E) :- drained(P,range), edge(_,_,E).

next(used(P,N+1)) :- drained(P,N), N < range, takes(P,_).
next(used(P,N))   :- drained(P,N), N > 0, not at(P,_), not arrived(P).
