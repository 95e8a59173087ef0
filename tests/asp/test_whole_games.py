"""`tngasp facts` with asp/*.lp in plain clingo, against exhaustive search."""

from collections import Counter
from fractions import Fraction
from itertools import islice

import clingo
import pytest

import tngasp
from tests.exhaustive import spot
from tests.small_games import seeds, small_game, wider_game
from tngasp.bundled import ASP

MOST_PLAYS = 200
# Exhaustive search ends a play with its last arrival, while arrived players roam up to the last tick.
UP_TO_THE_LAST_ARRIVAL = """
going(0). going(S) :- tick(S,_), arrives(_,T), S <= T. going(T) :- arrives(_,T).
stood(P,V,S)      :- at(P,V,S), going(S).
stood(P,V,S..T-1) :- at(P,V,S), tick(S,T), going(T).
rode(P,E,S)       :- rides(P,E,S), tick(S,T), going(T).
#project stood/3. #project rode/3.
#show seen(P,V,T) : stood(P,V,T), vertex(V).
#show paid(P,N,R,K,T) : pays(P,N,R,K,T).
"""


def grounded(program, *options):
    """A control with the rule files and the program, and the unit of its amounts."""
    messages = []
    control = clingo.Control(options, logger=lambda _, message: messages.append(message))
    for path in sorted(ASP.glob("*.lp")):
        control.load(str(path))
    control.add("base", [], program)
    control.ground([("base", [])])
    assert not messages
    [scale] = control.symbolic_atoms.by_signature("scale", 1)
    return control, Fraction(1, scale.symbol.arguments[0].number)


@pytest.mark.parametrize("draw", [small_game, wider_game])
@pytest.mark.parametrize("seed", seeds(40))
def test_the_facts_and_the_rule_files_give_the_optimum(draw, seed):
    truth, game = draw(seed)
    control, unit = grounded(tngasp.facts(game).facts)
    found = []
    assert control.solve(on_model=lambda model: found.append(sum(model.cost))).satisfiable
    assert found[-1] * unit == truth.optimum()


def listed(truth):
    """The latest horizon, up to 7, that has few plays, and those plays."""
    horizon, plays = 1, list(truth.plays(1))
    while horizon < 7 and len(more := list(islice(truth.plays(horizon + 1), MOST_PLAYS + 1))) <= MOST_PLAYS:
        horizon, plays = horizon + 1, more
    return horizon, plays


def visits(truth, play):
    """Who is in which vertex at which date."""
    return frozenset(
        (player + 1, spot(position[player]), date)
        for player in truth.players
        for date, position in enumerate(play)
        if type(spot(position[player])) is str and not (truth.leave and date > truth.arrival(player, play))
    )


def read(model, players, unit):
    seen, costs = set(), [0 for _ in players]
    for atom in model.symbols(terms=True):
        if atom.name == "seen":
            seen.add((atom.arguments[0].number, atom.arguments[1].string, atom.arguments[2].number))
        elif atom.name == "paid":
            costs[atom.arguments[0].number - 1] += atom.arguments[1].number * unit
    return frozenset(seen), tuple(costs)


@pytest.mark.parametrize("seed", seeds(60))
def test_the_answer_sets_are_the_plays_of_a_wider_game_with_their_costs(seed):
    truth, game = wider_game(seed, 2)
    horizon, plays = listed(truth)
    program = tngasp.facts(game, horizon=horizon).facts + UP_TO_THE_LAST_ARRIVAL
    control, unit = grounded(program, "0", "--project=project", "--opt-mode=ignore")
    with control.solve(yield_=True) as models:
        found = Counter(read(model, truth.players, unit) for model in models)
    assert found == Counter((visits(truth, play), truth.costs(play)) for play in plays)
