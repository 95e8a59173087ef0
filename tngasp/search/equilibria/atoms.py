"""The solver's literals by meaning, from which cuts are made."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial

import clingo

from tngasp.search.facts.answers import walk_of
from tngasp.search.facts.sheet import Terms
from tngasp.unfolded.network import Network, Walk

FALSE = -1  # the literal that is never true

Nogood = list[int]


class Atoms:
    """The literals of one ground program, by player from 0, place or resource, and stage."""

    def __init__(self, network: Network, init: clingo.PropagateInit) -> None:
        self.network, terms = network, Terms(network)
        places = {terms.place[place]: place for place in range(network.places)}
        resources = {terms.resource[resource]: resource for resource in range(network.nowhere)}

        def by_player(name: str, numbers: dict[str, int]) -> dict[tuple[int, int, int], int]:
            found = _literals(init, name, 3, 1, 1)
            return {(int(p) - 1, numbers[x], network.stage(int(t))): literal for (p, x, t), literal in found}

        self.at, self.rides, self.uses = (
            by_player("at", places),
            by_player("rides", resources),
            by_player("uses", resources),
        )
        self.loads = {  # by resource, stage and least number
            (resources[r], network.stage(int(t)), int(k)): literal
            for (r, k, t), literal in _literals(init, "load", 3, 0, 2)
        }
        self.holds: dict[int, dict[int, dict[int, int]]] = defaultdict(
            lambda: defaultdict(dict)
        )  # by stage, code and number
        for (mover, v, k, date), literal in _literals(init, "holds", 4, 1, 2):
            self.holds[network.stage(int(date))][network.code(int(mover), places[v])][int(k)] = literal
        self.levels: dict[int, list[tuple[int, int]]] = defaultdict(list)  # by player: amounts with their literals
        for (player, amount), literal in _literals(init, "within", 2, 1, 0):
            self.levels[int(player) - 1].append((int(amount), literal))
        for levels in self.levels.values():
            levels.sort()

    def walks(self, assignment: clingo.Assignment) -> list[Walk]:
        """The play of a total assignment."""

        def holds(atoms: dict[tuple[int, int, int], int], player: int, what: int, stage: int) -> bool:
            return (player, what, stage) in atoms and assignment.is_true(atoms[player, what, stage])

        players = range(self.network.size)
        return [walk_of(self.network, p, partial(holds, self.at, p), partial(holds, self.rides, p)) for p in players]

    def taking(self, player: int, walk: Walk) -> Nogood:
        """Literals that hold when a player starts with these steps."""
        found = []
        for stage, step in enumerate(walk):
            _, resource, head, _ = self.network.steps[step]
            found.append(self.at[player, head, stage + 1])
            found += [self.uses[player, resource, stage]] if resource != self.network.nowhere else []
        return found


def _literals(
    init: clingo.PropagateInit, name: str, arity: int, first: int, last: int
) -> Iterator[tuple[list[str], int]]:
    """The arguments, as text, and the solver literal of each atom of a predicate that can be true.

    Some `first` and `last` arguments are numbers, and one between them is any term.
    """
    for atom in init.symbolic_atoms.by_signature(name, arity):
        if program_literal := atom.literal:
            literal = init.solver_literal(program_literal)
            init.freeze_literal(literal)
            # One call to clingo for the whole atom is several times as quick as one for each argument.
            *numbers, rest = str(atom.symbol)[len(name) + 1 : -1].split(",", first)
            yield [*numbers, *rest.rsplit(",", last)], literal
