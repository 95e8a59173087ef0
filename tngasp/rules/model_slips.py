"""The slips that would make a model do something else than its author means, without a word from clingo."""

import re
from collections import Counter
from collections.abc import Iterator

from clingo import String

from tngasp.model.game import Game
from tngasp.rules import slips
from tngasp.rules.kinds import Kinds, Values
from tngasp.rules.vocabulary import MODEL, MODEL_OUTPUTS, term_of

NO_MEMORY = "nothing defines next/1 or initially/1, so holds/1 never holds."
UNSCALED = "weight/3 counts in units of 1/{} in this game. To charge W of those, write units(W)."
SHARED_NAME = "several resources have the name {}, and the model cannot tell them apart."


def model_slips(game: Game, kinds: Kinds, values: Values) -> Iterator[slips.Slip]:
    statements = kinds.statements
    yield from slips.variable_slips(game, kinds)
    yield from slips.predicate_slips(statements, MODEL, MODEL_OUTPUTS)
    yield from slips.number_slips(game, kinds, values)
    yield from slips.division_slips(kinds, values, "Multiply all of the game's amounts by a common factor.")
    remembers = any(statement.defined & {("next", 1), ("initially", 1)} for statement in statements)
    scales = any(re.search(r"\b(scale|units)\(", str(statement.tree)) for statement in statements)
    names = Counter([*(str(String(name)) for name in game.vertices), *(term_of(e) for e in game.edges if e.weight)])
    shared = next((name for name, count in names.items() if count > 1), None)
    for index, statement in enumerate(statements):
        if ("holds", 1) in statement.read and not remembers:
            yield index, NO_MEMORY
        if ("weight", 3) in statement.read and game.scale > 1 and not scales:
            yield index, UNSCALED.format(game.scale)
        if shared and statement.read & {("uses", 2), ("load", 2)}:
            yield index, SHARED_NAME.format(shared)
