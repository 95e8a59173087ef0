"""What the searches of one query share: a game after its changes, the user's rules, and the oracle."""

from collections.abc import Callable, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from functools import cached_property

from clingo import Symbol

from tngasp import limits
from tngasp.bounds.horizon import brief_network
from tngasp.errors import InputError, LimitError, located
from tngasp.model.game import Game
from tngasp.model.play import Outcome, dearest_first
from tngasp.oracle.lowval import Oracle
from tngasp.rules.user import Rules
from tngasp.rules.vocabulary import term_of
from tngasp.search.facts.crowds import pinned_facts
from tngasp.search.facts.players import add_all_weights
from tngasp.search.facts.scope import alone
from tngasp.search.facts.sheet import Facts
from tngasp.search.solver import Solver
from tngasp.unfolded.network import Network, Walk
from tngasp.unfolded.play import Play

LONG = 2_000  # stages
SMALL_PLAYERS, SMALL_CELLS = 5, 2_000


@dataclass(frozen=True)
class Problem:
    """`plain` turns off every bound and seed from outside clingo. `on_work` is called now and then."""

    network: Network
    rules: Rules
    changes: Sequence[Symbol] = ()
    plain: bool = False
    horizon: int | None = None
    on_work: Callable[[], None] = lambda: None
    notes: list[str] = field(default_factory=list)

    @cached_property
    def oracle(self) -> Oracle:
        return Oracle(self.network, self.on_work)

    @cached_property
    def free(self) -> "Problem":
        """The same game without the rules on the play, for optima and equilibria only."""
        return Problem(brief_network(self.network.game), Rules(), on_work=self.on_work, notes=self.notes)

    @property
    def chosen(self) -> list[str]:
        """The facts that hold the rules to this variant of the game."""
        return ["searching", *(f"chosen({each})" for each in self.changes)]

    @property
    def seeded(self) -> bool:
        """Whether any legal play will do as a seed. A user's rules may forbid one, or rank it low."""
        return not self.plain and not self.rules.selects

    @property
    def small(self) -> bool:
        """Whether the game is solved in less time than HiGHS takes to load."""
        network = self.network
        return network.size <= SMALL_PLAYERS and network.places * len(network.dates) <= SMALL_CELLS

    @cached_property
    def long(self) -> bool:
        """Whether some player waits for thousands of stages, where only the hot loops are quick enough."""
        return any(len(self.network.solo(kind.goal).walk(kind.origin, 0)) > LONG for kind in self.network.kinds)

    @cached_property
    def anonymous(self) -> frozenset[int]:
        """The players whom the rules do not tell apart from others of their kind."""
        if self.rules.named is None or self.rules.edited:
            return frozenset()
        return frozenset(range(self.network.size)) - self.rules.named

    def solver(self, facts: Facts, *options: str) -> Solver:
        """Ground the rules on some facts."""
        if self.rules.statements or self.rules.edited:
            facts.whole = True
        if self.rules.statements:
            facts.extras += self._bridge(facts)
        if self.rules.edited:
            add_all_weights(facts)
        text = facts.render(self.rules.edited[1] if self.rules.edited else None)
        solver = Solver(text, facts.files, self.rules, options)
        assert facts.whole or not solver.warnings, solver.warnings
        self.notes.extend(solver.warnings)
        return solver

    def _bridge(self, facts: Facts) -> list[str]:
        """The facts by which vocabulary.lp puts a search in the terms of the user's rules."""
        rules, network = self.rules, self.network
        found = self.chosen
        if rules.reads("takes", "traffic"):
            found += [f"called({k},{term_of(edge)})" for k, edge in enumerate(network.game.edges, 1)]
        if rules.reads("cost"):
            unit = rules.scale // network.scale
            limits.require_cost(unit * max((budget for _, _, budget, *_ in facts.budgets), default=1))
            found.append(f"unit({unit})")
        return found

    def outcome(self, walks: Sequence[Walk], atoms: Sequence[Symbol] = ()) -> Outcome:
        """A play's outcome, with what the user's rules show in its answer set."""
        return replace(self.network.outcome(walks), shown=shown(atoms))

    def presented(self, outcome: Outcome) -> Outcome:
        """An outcome as an answer, if nothing tells alike players apart."""
        return outcome if self.rules.selects or self.rules.edited else dearest_first(outcome)

    def confirm(self, outcome: Outcome) -> None:
        """Have clingo find that a seed is an answer set of the rules."""
        facts = pinned_facts(Play(self.network, self.network.walks(outcome)))
        assert self.solver(facts).first() is not None, "the rules refuse a seed"


def shown(atoms: Sequence[Symbol]) -> tuple[str, ...]:
    """What the user's `#show` statements pick from an answer set."""
    return tuple(map(str, sorted(atom.arguments[0] for atom in atoms if atom.match("shown", 1))))


def on_the_play(rules: Rules) -> Rules:
    """The rules as a search needs them. Those that only make changes have done their work."""
    return rules if rules.selects else replace(rules, statements=[], uses=set(), facts="", named=set())


def unfold(game: Game, rules: Rules, changed: bool, unfolding: Callable[[Game], Network] = brief_network) -> Network:
    """A playable game's network. Rules on the play may read any date, so they get every one."""
    with located("after the rules' changes") if changed else nullcontext():
        game.require_reachable()
    if rules.scale % game.scale and rules.reads("cost"):
        raise InputError("a toll's fraction must reach it as a plain string or constant, so that scale/1 can count it")
    network = Network(game, every_date=True) if rules.selects or rules.edited else unfolding(game)
    try:
        for kind in network.kinds:
            limits.require_cost(alone(network, kind))
        limits.require_cost(max((abs(amount) for *_, amount in network.tolls()), default=0))
    except LimitError as error:
        if game.scale == 1:
            raise
        raise LimitError(
            f"{error} Costs count in units of 1/{game.scale:,}, because of {game.scale_causes()}."
        ) from None
    return network
