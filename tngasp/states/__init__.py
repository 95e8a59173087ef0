"""A game under a user's model, as a graph of states. clingo plays every tick, by the rules in asp/ and the model.

state     a date and a *position*: each player's spot, and the terms that the model remembers
spot      twice a player's place, plus 1 if it has arrived. One who has not is a *traveller*
try       the edge, from 1, along which a player tries to set off, or 0 for none
tick      what comes of one joint move: who is blocked, what each pays, and the next position
estimate  the least that a player has yet to pay, wherever the others are and whatever is remembered

`graph` asks for ticks and remembers them, and `screening` refuses a model that does not define a game. A `play` is a
path from the start, `reading` makes one from routes, and in `blind` the others keep to theirs.
"""
