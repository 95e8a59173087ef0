"""The solver's literals by meaning, from which cuts are made."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Mapping

from tngasp.grounding.sheet import Facts
from tngasp.grounding.solver import Nogood, Solver
from tngasp.limits import NEVER
from tngasp.unfolded.network import Walk


class Atoms:
    """The literals of one ground program, by player from 0, place or resource, and stage."""

    def __init__(self, facts: Facts, solver: Solver) -> None:
        self.network = network = facts.network
        self.solver, self.true = solver, -solver.false()
        places = {facts.terms.place[place]: place for place in range(network.places)}
        resources = {facts.terms.resource[resource]: resource for resource in range(network.nowhere)}
        self.at, self.uses = self._by_player("at", places), self._by_player("uses", resources)
        self.loads = {  # by resource, stage and least number
            (resources[r], network.stage(int(t)), int(k)): literal for (r, k, t), literal in self._read("load", 3, 0, 2)
        }
        self.holds: dict[int, dict[int, dict[int, int]]] = defaultdict(dict)  # by stage, code and least number
        for (mover, v, k, date), literal in self._read("holds", 4, 1, 2):
            by_code = self.holds[network.stage(int(date))]
            by_code.setdefault(network.code(int(mover), places[v]), {})[int(k)] = literal
        self.levels: dict[int, list[tuple[int, int]]] = defaultdict(list)  # by player: each C of within(P,C)
        for (player, amount), literal in self._read("within", 2, 1, 0):
            self.levels[int(player) - 1].append((int(amount), literal))
        for levels in self.levels.values():
            levels.sort()

    def level_from(self, player: int, amount: int) -> tuple[int, int]:
        """A player's first level from an amount up, and the literal that says that it pays at most that."""
        levels = self.levels[player]
        k = bisect_left(levels, amount, key=lambda level: level[0])
        return levels[k] if k < len(levels) else (NEVER, self.true)

    def taking(self, player: int, walk: Walk) -> Nogood:
        """Literals that hold when a player starts with these steps."""
        found = []
        for stage, step in enumerate(walk):
            _, resource, head, _ = self.network.steps[step]
            found.append(self.at[player, head, stage + 1])
            if resource != self.network.nowhere:
                found.append(self.uses[player, resource, stage])
        return found

    def _by_player(self, name: str, numbers: Mapping[str, int]) -> dict[tuple[int, int, int], int]:
        atoms = self._read(name, 3, 1, 1)
        return {(int(p) - 1, numbers[x], self.network.stage(int(t))): literal for (p, x, t), literal in atoms}

    def _read(self, name: str, arity: int, first: int, last: int) -> Iterator[tuple[list[str], int]]:
        """The arguments, as text, and the literal of each atom of a predicate.

        Some `first` and `last` arguments are numbers, and one between them is any term.
        """
        for symbol, literal in self.solver.atoms(name, arity):
            # One call to clingo for the whole atom is several times as quick as one for each argument.
            *numbers, rest = str(symbol)[len(name) + 1 : -1].split(",", first)
            yield [*numbers, *rest.rsplit(",", last)], literal
