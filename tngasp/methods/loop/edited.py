"""The loop under an edited encoding. Python cannot know what the rules now mean, so nothing is pruned."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from clingo import Symbol, SymbolType

from tngasp.engine.method import Search, Task
from tngasp.engine.standing import Entry
from tngasp.errors import InputError, quoted
from tngasp.files.rules import NO_ORACLE
from tngasp.grounding.admission import Admitted, shown
from tngasp.grounding.players import whole_facts
from tngasp.grounding.problem import Problem
from tngasp.grounding.solver import Solver
from tngasp.methods.loop.optimum import NO_PLAY_SO_FAR
from tngasp.model.game import Game
from tngasp.model.play import Group, Outcome, Route

PREMISE = (
    "The encoding is changed, so the outside bounds are off and costs are those of its pays/5. The horizon, date {}, "
    "is enough if each tick before an arrival costs at least {}. That holds up to this date, and is assumed after it. "
    "A --model needs no such premise."
)
NO_HORIZON = (
    "The encoding is changed, and {}, so no horizon can be proved. "
    "The play is the best of those that end by date {}. Raise --horizon to search further."
)


def search(task: Task) -> Search:
    """Only the optimum needs no oracle."""
    if task.question.is_optimum:
        yield from _optimum(task)
    else:
        task.question.problem.note(NO_ORACLE)


def _optimum(task: Task) -> Search:
    """Search every play up to a horizon, and then up to the date that the best welfare found allows.

    The gate would cost a play as the built-in game does, so here the answer set itself is the outcome.
    """
    problem, network, end = task.question.problem, task.network, task.question.problem.last_date
    lightest = min(network.weight(resource, 1) for resource in range(network.nowhere))
    while True:
        facts = whole_facts(network, end)
        facts.extras.append("#show pays/5")
        solver = problem.solver(facts, "--opt-strategy=usc")
        if (atoms := solver.best()) is None:
            return problem.note(NO_PLAY_SO_FAR.format(end))
        outcome = _as_the_rules_cost_it(problem, atoms)
        welfare = network.units(outcome.welfare or 0)
        task.standing.add(Entry(Admitted(outcome, solver.objective), welfare, task.method))
        yield None
        if not task.question.provable:
            return problem.note(NO_HORIZON.format("its objective is no longer the welfare", end))
        if (least := _least_tick(solver, max(1, lightest))) is None:
            return problem.note(
                NO_HORIZON.format(f"a tick before an arrival can cost less than {network.cost(1)}", end)
            )
        if welfare // least <= end:
            problem.note(PREMISE.format(end, network.cost(least)))
            return task.finish()
        end = welfare // least


def _least_tick(solver: Solver, lightest: int) -> int | None:
    """A positive amount that each tick costs at least, in all of a solver's plays. This uses the solver up."""
    for least in dict.fromkeys([lightest, 1]):
        solver.ground("undercut", least)
        if solver.first() is None:
            return least
    return None


def _as_the_rules_cost_it(problem: Problem, atoms: Sequence[Symbol]) -> Outcome:
    game = problem.game
    costs: Counter[int] = Counter()
    places: dict[int, dict[int, str]] = defaultdict(dict)
    rides: dict[int, dict[int, int]] = defaultdict(dict)
    for atom in atoms:
        if atom.match("pays", 5):
            player, amount, *_ = atom.arguments
            if not player.type == amount.type == SymbolType.Number or not 1 <= player.number <= game.size:
                raise InputError(f"the encoding gives {quoted(atom)}. It must start with a player and a number.")
            costs[player.number] += amount.number
        elif atom.match("rides", 3) and all(each.type == SymbolType.Number for each in atom.arguments):
            player, edge, date = atom.arguments
            rides[player.number][date.number + 1] = edge.number
        elif atom.match("at", 3) and not (atom.arguments[1].match("on", 2) or atom.arguments[1].match("before", 2)):
            player, vertex, date = atom.arguments
            known = vertex.type == SymbolType.String and vertex.string in game.vertices
            if not known or not player.type == date.type == SymbolType.Number:
                raise InputError(f"the encoding gives {quoted(atom)}. It must hold a player, a vertex and a date.")
            if places[player.number].setdefault(date.number, vertex.string) != vertex.string:
                raise InputError(f"the encoding puts player {player} in two vertices at date {date}")
    groups = (
        Group(1, problem.network.cost(costs[player]), _route(places[player], rides[player], game))
        for player in range(1, game.size + 1)
    )
    return Outcome(game, tuple(groups), shown(atoms))


def _route(places: dict[int, str], rides: dict[int, int], game: Game) -> Route:
    """The dates need not follow each other: the changed rules may let a move take longer."""
    if not places:
        raise InputError("the encoding must show at/3 for every player, since the routes are read from it")
    names = {k: (edge.name,) for k, edge in enumerate(game.edges, 1) if edge.name is not None}
    visits = [(places[date], date, *names.get(rides.get(date, 0), ())) for date in sorted(places)]
    return tuple(v for k, v in enumerate(visits) if not k or v[0] != visits[k - 1][0] or v[1] in rides)
