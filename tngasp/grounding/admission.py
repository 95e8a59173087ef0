"""Judging one play by the user's rules alone. They get it as facts, so nothing of the game is grounded."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import NamedTuple

from clingo import String, Symbol

from tngasp import limits
from tngasp.grounding.problem import Problem
from tngasp.grounding.solver import Solver
from tngasp.model.play import Outcome, arrival
from tngasp.rules.vocabulary import ends_of, stated, term_of
from tngasp.unfolded.network import NONE, Kind, Step

Atom = tuple[str, str]
"""A predicate of the vocabulary, and its arguments."""


class Admitted(NamedTuple):
    """An outcome with what the rules show of it, and by priority the least sums of their objective."""

    outcome: Outcome
    objective: Mapping[int, int]

    def beats(self, other: "Admitted") -> bool:
        priorities = sorted(self.objective.keys() | other.objective.keys(), reverse=True)
        return [self.objective.get(p, 0) for p in priorities] < [other.objective.get(p, 0) for p in priorities]


def shown(atoms: Sequence[Symbol]) -> tuple[str, ...]:
    """What the user's `#show` statements pick from an answer set."""
    return tuple(map(str, sorted(atom.arguments[0] for atom in atoms if atom.match("shown", 1))))


class Admission:
    """With `overtime`, a play lasts until its last move and not only until its last arrival."""

    def __init__(self, problem: Problem, overtime: bool = False) -> None:
        self.problem, self.network, self.overtime = problem, problem.dated, overtime
        self.names = [str(String(name)) for name in self.network.names]

    def admit(self, outcome: Outcome) -> Admitted | None:
        """None if the rules forbid the play."""
        problem, rules = self.problem, self.problem.rules
        read = {name for name, _ in rules.uses}
        facts = "".join(stated(name, [terms]) for name, terms in self._atoms(outcome) if name in read)
        facts += "".join(f"{fact}.\n" for fact in problem.chosen)
        solver = Solver(facts, (), replace(rules, edited=None), problem.work)
        problem.note(*solver.warnings)
        atoms = solver.best() if rules.minimizes else solver.first()
        return None if atoms is None else Admitted(replace(outcome, shown=shown(atoms)), solver.objective)

    def _atoms(self, outcome: Outcome) -> Iterator[Atom]:
        """What vocabulary.lp would derive from the play."""
        network, rules = self.network, self.problem.rules
        firsts = accumulate((group.count for group in outcome.play), initial=0)
        groups = [(f"{a + 1}..{b}", network.kind_of[a], group) for (a, b), group in zip(pairwise(firsts), outcome.play)]
        end = 0
        for players, kind, group in groups:
            date, cost = arrival(group.route, kind.trip.target), group.cost
            assert date is not None and cost is not None
            end = max(end, group.route[-1][1] if self.overtime else date)
            if rules.reads("cost"):
                limits.require_cost(int(cost * rules.scale))
            yield from (("arrives", f"{players},{date}"), ("cost", f"{players},{int(cost * rules.scale)}"))
        yield "date", f"0..{end}"
        if not rules.reads("at", "move", "takes", "load", "traffic"):
            return
        limits.require_ground(end * network.size)
        network.count_work(10 * end * len(groups))
        loads: Counter[tuple[int, int]] = Counter()
        for players, kind, group in groups:
            for date, step in enumerate(self._steps(kind, network.walk(kind, group.route), end)):
                loads[step.resource, date] += group.count
                yield from ((name, f"{players},{terms}") for name, terms in self._of_step(kind, step, date))
        resources = list(network.resources)
        for (resource, date), load in loads.items():
            if 0 <= resource < len(self.names):
                yield "load", f"{self.names[resource]},1..{load},{date}"
            elif 0 <= resource < network.nowhere:
                yield "traffic", f"{term_of(network.game.edges[int(resources[resource])])},1..{load},{date}"

    def _steps(self, kind: Kind, walk: tuple[int, ...], end: int) -> Iterator[Step]:
        """A player's step from each date. At the last it stays where it is, using that vertex unless it has left."""
        network, place = self.network, kind.origin
        for date in range(end + 1):
            left = network.leave and place == kind.target
            if left or date == end:
                yield Step(place, NONE if left or place >= len(self.names) else place, place)
                return
            yield (step := network.steps[walk[date] if date < len(walk) else network.open(kind.layout, place, date)[0]])
            place = step.head

    def _of_step(self, kind: Kind, step: Step, date: int) -> Iterator[Atom]:
        game, vertices = self.network.game, len(self.names)
        if step.tail < vertices:
            yield "at", f"{self.names[step.tail]},{date}"
        if step.edge == NONE or not ((edge := game.edges[step.edge]).weight or edge.tail != edge.head):
            return
        if step.head < vertices:
            yield "move", f"{ends_of(edge)},{date + 1}"
        if step.tail < vertices:
            parallel = (game.edges[k] for k in game.between[edge.tail, edge.head])
            plain = [e for e in parallel if not e.weight and e.admits(kind.trip.class_) and date + 1 in e.guard]
            for taken in [edge] if edge.weight else plain:  # plain edges with the same ends are one step
                yield "takes", f"{term_of(taken)},{date}"
