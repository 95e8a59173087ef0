% What a user's model can read and define, and how that bears on moves.lp, loads.lp and costs.lp.
%
% A model has no dates. As it is loaded, each of its predicates gets the prefix `model_`, and each that can change gets
% the date at which the tick starts as one more argument. Its rules hold for the dates of live/1. So one text serves a
% whole play (play.lp), and one tick from any state (tick.lp). S is the start of a tick, and T its end.
%
% called(E,Term) gives the model's term for edge E, and defines(Name) says that it has a rule for a predicate.

#defined called/2. #defined defines/1. #defined model_unit/1. #defined model_settled/1. #defined model_size/2.
#defined model_initially/1. #defined model_barred/3. #defined model_barred/4. #defined model_blocked/2.
#defined model_exempt/2. #defined model_charge/4. #defined model_next/2. #defined model_social/3.

% The game

%*! size(P,N)

Player P counts as N in every load. N is a whole number from 1, and 1 by default. `weight/3` goes up to the sum of the
sizes.
*%
size(P,N) :- model_size(P,N).

room(R,K,S) :- weight(R,K,_), tick(S,_).

%*! initially(F)

The term F is remembered at date 0.
*%

%*! settled(D)

From date D on, the model need not tell dates apart. A model that reads `date/1` must give it.
*%

% The state

%*! at(P,V)

Player P is in the vertex V. A player is in no vertex before its start, inside a weighted edge, or once it has left.
*%
model_at(P,V,S) :- live(S), travels(P,V,S), vertex(V).
model_at(P,V,S) :- live(S), roams(P,V,S), vertex(V).

%*! arrived(P)

Player P has visited its target.
*%
model_arrived(P,S) :- live(S), player(P), not travels(P,_,S).

%*! holds(F)

The term F is remembered.
*%

%*! date(T)

The tick starts at date T. After the date D of `settled(D)`, T stays D.
*%
model_date(S,S) :- live(S), model_settled(D), S <= D.
model_date(D,S) :- live(S), model_settled(D), S > D.

%*! barred(P,U,V)

No edge from U to V is open to player P in this tick. A junction's rule on waiting applies to the edges that are left.
*%
barred(P,E,T) :- model_barred(P,U,V,S), edge(E,U,V), not plain_loop(E), tick(S,T).

%*! barred(P,E)

The edge E is not open to player P in this tick.
*%
barred(P,E,T) :- model_barred(P,X,S), called(E,X), not plain_loop(E), tick(S,T).
barred(P,E,T) :- model_barred(P,(U,V),S), edge(E,U,V), not plain_loop(E), tick(S,T).

% All choose at once

steps_by(P,U,E,S) :- move(P,U,E,_,T), vertex(U), tick(S,T).
steps_by(P,U,E,S) :- drifts(P,U,E,_,T), vertex(U), tick(S,T).

usable(P,E,S) :- steps_by(P,U,_,S), edge(E,U,_), tick(S,T), open(E,T), not unfit(P,E), not barred(P,E,T).

% A player sets off along an edge, or it waits. One who waits may have made a try that fails.
sets_off(P,E,S) :- steps_by(P,_,E,S), E != 0.
{ fails(P,E,S) : edge(E,U,_), usable(P,E,S) } 1 :- steps_by(P,U,0,S), defines("blocked").

attempt(P,E,S) :- sets_off(P,E,S).
attempt(P,E,S) :- fails(P,E,S).
:- attempt(P,E,S), not usable(P,E,S).

% Each step has one form, as `same_step` in states/play.py knows too.
% A plain loop is a wait, and of plain edges with the same ends the first stands for all.
plain_loop(E)  :- edge(E,V,V), not duration(E,_).
same_step(E,E) :- edge(E,_,_).
same_step(E,F) :- edge(E,U,V), edge(F,U,V), not duration(E,_), not duration(F,_).

:- attempt(P,E,S), plain_loop(E).
:- attempt(P,E,S), same_step(E,F), F < E, usable(P,F,S).

excused(P,T) :- usable(P,E,S), plain_loop(E), tick(S,T).

%*! tries(P,U,V)

Player P tries to set off from U along an edge to V. A wait is no try.
*%
model_tries(P,U,V,S) :- live(S), attempt(P,E,S), edge(E,U,V).

%*! tries(P,E)

Player P tries to set off along the edge E. Plain edges with the same ends are one step, so a player tries all of those
that are open to it.
*%
model_tries(P,X,S) :- live(S), attempt(P,E,S), same_step(E,F), usable(P,F,S), called(F,X).

%*! blocked(P)

The try of player P fails. It waits instead, even in a junction.
*%
:- sets_off(P,_,S), model_blocked(P,S).
:- fails(P,_,S), not model_blocked(P,S).

excused(P,T) :- fails(P,_,S), tick(S,T).

% The steps

%*! move(P,U,V)

Player P sets off from U along an edge to V.
*%
model_move(P,U,V,S) :- live(S), sets_off(P,E,S), edge(E,U,V).

%*! takes(P,E)

Player P sets off along the edge E.
*%
model_takes(P,X,S) :- live(S), sets_off(P,E,S), same_step(E,F), usable(P,F,S), called(F,X).

%*! uses(P,R)

Player P uses the resource R in this tick: the weighted edge that it is on, or else the vertex that it is in.
*%
resource_term(V,V) :- vertex(V).
resource_term(E,X) :- duration(E,_), called(E,X).

model_uses(P,X,S) :- live(S), uses(P,R,S), resource_term(R,X).

%*! load(R,K)

The sizes of the players who use R add up to at least K, for K from 1.
*%
model_load(X,K,S) :- live(S), load(R,K,S), resource_term(R,X).

%*! exempt(P)

Player P pays no weight and no toll in this tick. It still adds load, and pays for being early or late.
*%
exempt(P,S) :- model_exempt(P,S).

%*! charge(P,N,Why)

Player P pays N more, once for each N and Why, if it has started and not arrived. N is a whole number, in the unit of
the game file. `units(N)` is N in the unit of `weight/3`, which is smaller in a game with fractions.
*%
stated(N) :- model_charge(_,N,_,_).
stated(N) :- model_social(N,_,_).

% Every term but a number is over the greatest number.
worth(N,N*Scale)       :- stated(N), N <= 2147483647, scale(Scale).
worth(units(N),N*Unit) :- stated(units(N)), N <= 2147483647, model_unit(Unit).

under_way(P,S) :- travels(P,V,S), vertex(V).
under_way(P,S) :- travels(P,on(_,_),S).

pays(P,A,charge(N,Why),0,S) :- model_charge(P,N,Why,S), worth(N,A), under_way(P,S).

%*! next(F)

The term F is remembered in the next state. Nothing else is.
*%

%*! social(N,Why)

If the model has a rule for this, the welfare is the sum of its N, once for each N and Why, over the ticks up to the last
arrival. Players still mind only their own costs. N is as in `charge/3`.
*%
adds(A,social(N,Why),S) :- model_social(N,Why,S), worth(N,A), travels(_,_,S).
adds(A,cost(P,R,K),S)   :- pays(P,A,R,K,S), not defines("social").
