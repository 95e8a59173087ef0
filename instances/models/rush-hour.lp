% A rush-hour fee: setting off from one's source before the date `calm` costs `fee`.
#const calm = 2.
#const fee = 3.

settled(calm).

charge(P,fee,rush) :- source(P,U), move(P,U,_), date(T), T < calm.
