% What a user's rules can read and state. Each predicate of a user's file gets the prefix `user_` as it is loaded,
% so that its own names never meet the built-in ones. Vertices are strings, and players are numbers from 1.
% reads(Name,Arity) lists the predicates below that the rules use, and called(E,Term) gives their term for edge E.

#defined reads/2. #defined called/2. #defined unit/1. #defined searching/0. #defined chosen/1. #defined overtime/0.
#defined vertex/1. #defined edge/3. #defined duration/2. #defined open/2. #defined unfit/2. #defined player/1.
#defined tick/2. #defined move/5. #defined drifts/5. #defined at/3. #defined travels/3. #defined roams/3.
#defined load/3. #defined room/3. #defined arrives/2. #defined pays/5. #defined budget/3. #defined level/3.
#defined within/2. #defined user_closed/1. #defined user_closed/2. #defined user_closed/3. #defined user_closed_at/2.
#defined user_barred/2. #defined user_barred/3. #defined user_toll/2. #defined user_toll/3. #defined size/2.
#defined user_toll_once/2.

#show.

% With no objective of the query's own, this keeps the first priority for it.
#minimize { 0 }.

% The game comes as facts of its own, since the rules read it as it was before their changes.

%*! vertex(V)

V is a vertex of the game.
*%

%*! edge(U,V)

The game, before any change, has an edge from U to V.
*%

%*! edge(U,V,E)

The edge E leads from U to V. E is the edge's name, or the pair `(U,V)` if it has none.
*%

%*! guard(E,First,Last)

The guard of E holds the dates First to Last. Last is `#sup` if the edge never closes again.
*%

%*! duration(E,D)

E is a weighted edge, and takes D ticks.
*%

%*! weight(R,K,W)

A tick on R, a vertex or a weighted edge, costs W/S at load K, before any toll. K runs up to the number of players.
*%

%*! scale(S)

Costs and weights count in units of 1/S. S is the least number that makes every weight, penalty and toll whole.
*%

%*! player(P)

P is a player.
*%

%*! source(P,V)

Player P starts in V.
*%

%*! target(P,V)

Player P is bound for V.
*%

%*! class(P,C)

Player P is of the class C, a string.
*%

%*! start(P,T)

Player P is in its source at date T, and nowhere before.
*%

%*! due(P,T)

Player P has the due date T.
*%

%*! leg(V,Name,From,To)

The vertex V is a piece of a ride, a road or a walk, as the game's `legs` say. Name is the one that routes print.
*%

%*! ride(V,Name)

The vertex V is a vehicle of a timetable. Name is the one that routes print, and all vehicles of a line may share it.
*%

%*! station(V)

The vertex V is a place, and no piece of a leg.
*%

% Changes

%*! closed(U,V)

No edge from U to V is ever open.
*%

%*! closed(U,V,T)

The guard of each edge from U to V loses date T, so nobody sets off along it at T-1. A plain move would end at T.
*%

%*! closed(E)

The edge E is never open.
*%

%*! closed_at(E,T)

The guard of the edge E loses date T.
*%

%*! barred(P,U,V)

Player P may take no edge from U to V.
*%

%*! barred(P,E)

Player P may not take the edge E.
*%

%*! toll(R,Amount)

Amount is added to the weight of R at every load. A negative amount may not take a weight below 0. Nor may a whole one
take it to 0, in a game whose weights are all at least 1.
*%

%*! toll(R,T,Amount)

Amount is added to the weight of R for the tick that starts at date T. The sum must be at least 0.
*%

%*! toll_once(E,Amount)

A player pays Amount each time it sets off along the edge E, plain or weighted, however many ticks that takes. It is
paid with the first tick, which must still cost at least 0.
*%

change(closed(U,V))    :- user_closed(U,V).
change(closed(U,V,T))  :- user_closed(U,V,T).
change(closed(E))      :- user_closed(E), reads("closed",1).
change(closed_at(E,T)) :- user_closed_at(E,T), reads("closed_at",2).
change(barred(P,U,V))  :- user_barred(P,U,V), reads("barred",3).
change(barred(P,E))    :- user_barred(P,E), reads("barred",2).
change(toll(R,A))      :- user_toll(R,A).
change(toll(R,T,A))    :- user_toll(R,T,A), reads("toll",3).
change(toll_once(E,A)) :- user_toll_once(E,A), reads("toll_once",2).

% The changes are applied to the game before any search. A search then sees exactly those: chosen(Change).
% Rules that only make changes are left out of the search.
:- searching, change(Change), not chosen(Change).
:- searching, chosen(Change), not change(Change).

% The play

move(P,U,V,T) :- move(P,U,_,V,T).

% A play ends with its last move, whatever the horizon of the search. That move is the last arrival, except in a
% blind equilibrium under `stay`, where arrived players may move on to spoil a deviation.
playing(0) :- reads(_,_).
playing(T) :- reads(_,_), move(_,_,_,T).
playing(T) :- reads(_,_), overtime, drifts(_,_,E,_,T), E != 0.
playing(S) :- playing(T), tick(S,T).

goes_on(S) :- playing(T), tick(S,T).

%*! date(T)

T is a date of the play: one from 0 to its last move.
*%
user_date(T) :- reads("date",1), playing(T).

%*! at(P,V,T)

Player P is in V at date T. Dates run from 0 to the last move of the play. Under `leave`, a player's last
atom is the one for its arrival. A player is in no vertex before its start, or inside a weighted edge.
*%
user_at(P,V,T) :- reads("at",3), at(P,V,T), vertex(V), playing(T).

%*! move(P,U,V,T)

Player P, coming from U along an edge, reaches V at date T. A wait is no move, nor is a plain loop.
*%
steps(P,U,E,V,T) :- reads("move",4; "takes",3), move(P,U,E,V,T), E != 0.
steps(P,U,E,V,T) :- reads("move",4; "takes",3), drifts(P,U,E,V,T), E != 0, playing(T).

user_move(P,U,V,T) :- reads("move",4), steps(P,U,_,V,T), vertex(U), vertex(V), U != V.
user_move(P,U,V,T) :- reads("move",4), steps(P,_,E,V,T), duration(E,_), edge(E,U,V).

%*! takes(P,E,T)

Player P sets off along the edge E at date T. Plain edges with the same ends are one step, so a player takes all of
those that are open to it.
*%
user_takes(P,X,S) :- reads("takes",3), steps(P,U,E,_,T), duration(E,_), vertex(U), called(E,X), tick(S,T).
user_takes(P,X,S) :- reads("takes",3), steps(P,U,F,V,T), not duration(F,_), U != V,
                     edge(E,U,V), not duration(E,_), open(E,T), not unfit(P,E), called(E,X), tick(S,T).

%*! load(V,K,T)

At least K players stand in V at date T, for K from 1, apart from those who then set off along a weighted edge. Dates
run from 0 to the last move of the play. Under `leave`, a player adds no load from its arrival on.
*%
user_load(V,K,T) :- reads("load",3), load(V,K,T), vertex(V), playing(T).

% At the last date, nobody sets off.
user_load(V,K,T) :- reads("load",3), room(V,K,T), edge(E,V,_), duration(E,_), playing(T), not goes_on(T),
                    K <= #sum { 1,P : roams(P,V,T), not size(P,_); N,P : roams(P,V,T), size(P,N) }.

%*! traffic(E,K,T)

At least K players are on the weighted edge E in the tick from date T, for K from 1.
*%
user_traffic(X,K,T) :- reads("traffic",3), load(E,K,T), duration(E,_), called(E,X), goes_on(T).

%*! arrives(P,T)

Player P first visits its target at date T.
*%
user_arrives(P,T) :- reads("arrives",2), arrives(P,T).

%*! cost(P,C)

Player P pays exactly C/S in all, tolls and penalties included.
*%
user_cost(P,C*N) :- spends(P,C), unit(N).

spends(P,C) :- reads("cost",2), within(P,C), not within(P,Below) : level(P,Below,C).
spends(P,C) :- reads("cost",2), budget(P,_,C), not within(P,Below) : level(P,Below,C).

% Without budgets there are no levels, so the cost is guessed, and checked by one sum. A rule C = #sum { ... } would
% ground a sum for each amount. The condition of an external only lists the amounts.
#external amount(P,C) : reads("cost",2), player(P), not budget(P,_,_), C = #sum { N,V,K,T : pays(P,N,V,K,T) }. [true]
{ spends(P,C) : amount(P,C) } = 1 :- reads("cost",2), player(P), not budget(P,_,_).
:- reads("cost",2), player(P), not budget(P,_,_), 0 != #sum { N,V,K,T : pays(P,N,V,K,T); -C : spends(P,C) }.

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
