% A single track: two players cannot set off towards each other. The higher number gives way.
blocked(P) :- tries(P,U,V), tries(Q,V,U), Q < P, U != V.
