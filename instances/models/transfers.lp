% A fare for changing lines: edges with one name are a line, and each change costs `fare`.
#const fare = 3.

charge(P,fare,change) :- takes(P,Line), holds(rode(P,Before)), Line != Before.

next(rode(P,Line)) :- takes(P,Line).
next(rode(P,Line)) :- holds(rode(P,Line)), not takes(P,_).
