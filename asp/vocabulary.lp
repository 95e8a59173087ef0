% What a user's rules can read and state. Each predicate of a user's file gets the prefix `user_` as it is loaded,
% so that its own names never meet the built-in ones. Vertices are strings, and players are numbers from 1.

#defined reads/1. #defined edge/3. #defined chosen/1. #defined overtime/0.
#defined player/1. #defined source/2. #defined target/2. #defined tick/2. #defined move/5. #defined drifts/5.
#defined at/3. #defined load/3. #defined arrives/2. #defined pays/5. #defined budget/3. #defined level/3.
#defined within/2. #defined user_closed/2. #defined user_closed/3. #defined user_toll/2.

#show.

% With no objective of the query's own, this keeps the first priority for it.
#minimize { 0 }.

%*! vertex(V)

V is a vertex of the game.
*%
user_vertex(V) :- reads("vertex"), vertex(V).

%*! edge(U,V)

The game, before any change, has an edge from U to V.
*%
user_edge(U,V) :- reads("edge"), edge(_,U,V).

%*! player(P)

P is a player.
*%
user_player(P) :- reads("player"), player(P).

%*! source(P,V)

Player P starts in V.
*%
user_source(P,V) :- reads("source"), player(P), source(P,V).

%*! target(P,V)

Player P is bound for V.
*%
user_target(P,V) :- reads("target"), player(P), target(P,V).

%*! closed(U,V)

The edge from U to V is never open.
*%

%*! closed(U,V,T)

The guard of the edge from U to V loses date T, so no move along it ends at T.
*%

%*! toll(V,Amount)

Amount is added to the weight of V at every load. Different amounts on one vertex add up.
A negative amount is allowed while the weight stays at least 1.
*%

change(closed(U,V))   :- user_closed(U,V).
change(closed(U,V,T)) :- user_closed(U,V,T).
change(toll(V,A))     :- user_toll(V,A).

% The changes are applied to the game before any search. A search then sees exactly those: chosen(Change).
% Rules that only make changes are left out of the search, and then read nothing.
:- reads("chosen"), change(Change), not chosen(Change).
:- reads("closed"; "toll"), chosen(Change), not change(Change).

move(P,U,V,T) :- move(P,U,_,V,T).

% A play ends with its last move, whatever the horizon of the search. That move is the last arrival, except in a
% blind equilibrium under `stay`, where arrived players may move on to spoil a deviation.
playing(0) :- reads(_).
playing(T) :- reads(_), move(_,_,_,T).
playing(T) :- reads(_), overtime, drifts(_,_,E,_,T), E != 0.
playing(S) :- playing(T), tick(S,T).

%*! at(P,V,T)

Player P is in V at date T. Dates run from 0 to the last move of the play. Under `leave`, a player's last
atom is the one for its arrival.
*%
user_at(P,V,T) :- reads("at"), at(P,V,T), vertex(V), playing(T).

%*! load(V,K,T)

At least K players stand in V at date T, for K from 1. Dates run from 0 to the last move of the play.
Under `leave`, a player adds no load from its arrival on.
*%
user_load(V,K,T) :- reads("load"), load(V,K,T), vertex(V), playing(T).

%*! arrives(P,T)

Player P first visits its target at date T.
*%
user_arrives(P,T) :- reads("arrives"), arrives(P,T).

%*! cost(P,C)

Player P pays exactly C in all, tolls included.
*%
user_cost(P,C) :- reads("cost"), within(P,C), not within(P,Below) : level(P,Below,C).
user_cost(P,C) :- reads("cost"), budget(P,_,C), not within(P,Below) : level(P,Below,C).

% Without budgets there are no levels, so the cost is guessed, and checked by one sum. A rule C = #sum { ... } would
% ground a sum for each amount. The condition of an external only lists the amounts.
#external amount(P,C) : reads("cost"), player(P), not budget(P,_,_), C = #sum { N,V,K,T : pays(P,N,V,K,T) }. [true]
{ user_cost(P,C) : amount(P,C) } = 1 :- reads("cost"), player(P), not budget(P,_,_).
:- reads("cost"), player(P), not budget(P,_,_), 0 != #sum { N,V,K,T : pays(P,N,V,K,T); -C : user_cost(P,C) }.

% Under a changed encoding, this part asks for a play that breaks the premise of the horizon: that each tick before
% an arrival costs at least `_least`.

#program undercut(_least).

undercut(_least) :- travels(P,_,T), tick(T,_), #sum { N,V,K : pays(P,N,V,K,T) } < _least.
:- not undercut(_least).

% The parts below are grounded with this file alone, to list the variants of a game, fewest changes first.

#program more_than(_size).

:- #count { Change : change(Change) } <= _size.
#minimize { 1,Change : change(Change); 0 }.
#show Change : change(Change).

#program at_most(_size).

:- #count { Change : change(Change) } > _size.

#program discounted.

:- #false : change(toll(_,Amount)), Amount < 0.
