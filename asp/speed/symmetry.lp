% Symmetry breaking. twin(P,Q) says that nothing tells two players apart, so they may swap routes.
% Of all such swaps, only those in which P's places come first are kept.

#defined twin/2. #defined rank/2.

agree(P,S,T) :- twin(P,Q), at(P,V,T), at(Q,V,T), tick(S,T).

together(P,0) :- twin(P,_).
together(P,T) :- together(P,S), agree(P,S,T).

:- together(P,S), tick(S,T), twin(P,Q), at(P,V,T), at(Q,U,T), rank(U,A), rank(V,B), A < B.

% Parallel edges lead to one place, so twins who stay together to the end are ordered by the edges that they ride.

parted(P)    :- twin(P,Q), at(P,V,T), not at(Q,V,T), duration(_,1).
differ(P,T)  :- twin(P,Q), rides(P,E,T), not rides(Q,E,T), duration(E,1).
differ(P,T)  :- twin(P,Q), rides(Q,E,T), not rides(P,E,T), duration(E,1).
earlier(P,T) :- differ(P,S), tick(S,T).
earlier(P,T) :- earlier(P,S), tick(S,T).

:- twin(P,Q), rides(P,E,T), rides(Q,F,T), duration(E,1), F < E, not earlier(P,T), not parted(P).
