% How players move. option(P,U,E,V,T) is a step that the search considers for P, and drift/5 one after its arrival.

#defined stay/0. #defined junction/1. #defined player/1. #defined target/2.

% These hold only under a model, and the files of model/ define them. A play is `resumed` if it starts from a given
% state, and `unfinished` if it may stop before everyone has arrived.
#defined resumed/0. #defined unfinished/0. #defined barred/3. #defined excused/2.

% Until the first visit to the target

%*! move(P,U,E,V,T)

Player P, which had not arrived, takes the step from U by E, and is in V at date T.
*%
{ move(P,U,E,V,T) : option(P,U,E,V,T) } = 1 :- travels(P,U,S), tick(S,T).

reaches(P,V,0) :- player(P), origin(P,V), not resumed.
reaches(P,V,T) :- move(P,_,_,V,T).

%*! travels(P,V,T)

Player P is in place V at date T, and has not yet arrived.
*%
travels(P,V,T) :- reaches(P,V,T), not target(P,V).
arrives(P,T)   :- reaches(P,V,T), target(P,V).

:- player(P), not arrives(P,_), not unfinished.

% After it

%*! roams(P,V,T)

Under `stay`, player P has arrived, and is in place V at date T.
*%
roams(P,V,T) :- stay, arrives(P,T), target(P,V).
{ drifts(P,U,E,V,T) : drift(P,U,E,V,T) } = 1 :- roams(P,U,S), tick(S,T).
roams(P,V,T) :- drifts(P,_,_,V,T).

at(P,V,T) :- reaches(P,V,T).
at(P,V,T) :- roams(P,V,T).

% A player keeps to the edges of its class. It waits in a junction only if that is its target, or none is open.

:- unfit(P,E), move(P,_,E,_,_).
:- unfit(P,E), drifts(P,_,E,_,_).

lingers(P,V,T) :- junction(V), move(P,V,0,V,T).
lingers(P,V,T) :- junction(V), drifts(P,V,0,V,T), not target(P,V).
:- lingers(P,V,T), edge(E,V,_), open(E,T), not unfit(P,E), not barred(P,E,T), not excused(P,T).

%*! rides(P,E,T)

Player P is on the weighted edge E in the tick from date T.
*%
rides(P,E,S) :- duration(E,_), move(P,_,E,_,T), tick(S,T).
rides(P,E,S) :- duration(E,_), drifts(P,_,E,_,T), tick(S,T).
