% Which single atoms of a play the user's rules ban. Each probe(Atom) may hold, and is shown in the answer sets without
% it. Only the rules that tngasp/rules/lasting.py keeps are loaded with this file.

#defined probe/1. #defined demanded/1. #defined target/2.

{ user_at(P,V,T) }      :- probe(at(P,V,T)).
{ user_load(V,K,T) }    :- probe(load(V,K,T)).
{ user_traffic(E,K,T) } :- probe(traffic(E,K,T)).
{ user_arrives(P,T) }   :- probe(arrives(P,T)).
{ user_cost(P,C) }      :- probe(cost(P,C)).

% An atom that every allowed play has can set a deadline.
demanded(by(P,T)) :- demanded(user_arrives(P,T)).
demanded(by(P,T)) :- demanded(user_at(P,V,T)), target(P,V).

:- demanded(by(P,Date)), user_arrives(P,T), T > Date.
:- demanded(before(P,Date)), user_arrives(P,T), T >= Date.

#show at(P,V,T)      : probe(at(P,V,T)), not user_at(P,V,T).
#show load(V,K,T)    : probe(load(V,K,T)), not user_load(V,K,T).
#show traffic(E,K,T) : probe(traffic(E,K,T)), not user_traffic(E,K,T).
#show arrives(P,T)   : probe(arrives(P,T)), not user_arrives(P,T).
#show cost(P,C)      : probe(cost(P,C)), not user_cost(P,C).
