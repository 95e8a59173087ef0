% A hard capacity: nobody may head for a vertex in which `room` players stand.
% Unlike a constraint in --rules, this binds deviators and punishers too. A target always has room.
#const room = 1.

full(V) :- vertex(V), not target(_,V), room <= #count { P : at(P,V) }.

barred(P,U,V) :- at(P,U), edge(U,V), full(V).
