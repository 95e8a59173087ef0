"""Queries under generated rules, compared with the exhaustive solver."""

import random
from itertools import islice
from math import inf

import pytest

import tngasp
from tests.small_games import any_game, play_of, seeds
from tests.small_rules import (
    MOST_PLAYS,
    View,
    after,
    atom,
    changes_of,
    constraint,
    listed,
    objective,
    options_for,
    plays_within,
    term,
)


def experiment(seed):
    """A game, its truth after some changes, the rules' text, their test, their score, and whether they only forbid."""
    dice = random.Random(seed)
    truth, game = any_game(seed + seed // 3)
    changes = changes_of(truth, dice)[: dice.choice([0, 0, 1, 2])]
    changes = changes if after(truth, changes).playable() else []
    truth = after(truth, changes)
    sample = View(truth, dice.choice(list(truth.equilibria()) or pytest.skip("no equilibrium")))
    rules = [constraint(truth, sample, dice) for _ in range(dice.choice([0, 1, 1, 1, 1, 2]))]
    goal, score = objective(truth, dice)
    text = "\n".join([*(f"{atom(change)}." for change in changes), goal, *(rule[0] for rule in rules[:1])])
    text += "".join(
        "\n" + rule[0].replace("soon", "early").replace("off", "away").replace("spared", "free") for rule in rules[1:]
    )
    return game, truth, text, lambda view: all(rule[1](view) for rule in rules), score, all(rule[2] for rule in rules)


def watched(query, *arguments, **options):
    """A query's result, once each bound that it reported on the way is seen to hold. Thresholds rest on those."""
    reported = []
    result = query(*arguments, progress=lambda partial, _: reported.append(partial.bounds), **options)
    for bounds in reported if result.outcome else ():
        assert (bounds.lower or 0) <= result.outcome.welfare <= (inf if bounds.upper is None else bounds.upper)
    return result


@pytest.mark.parametrize("seed", seeds(36))
def test_optimum(seed, tmp_path, monkeypatch):
    game, truth, text, allows, score, _ = experiment(seed)
    horizon = min(truth.steady + 2, 6)
    result = watched(tngasp.optimum, game, horizon=horizon, **options_for(text, seed, tmp_path, monkeypatch))
    if result.outcome:
        found = View(truth, play_of(truth, result.outcome))
        assert result.proved
        assert allows(found)
        views = (View(truth, play) for play in listed(plays_within(truth, inf, result.outcome.welfare)))
        assert (sum(found.cost), score(found)) == min((sum(x.cost), score(x)) for x in views if allows(x))
    else:
        assert result.proved or f"by date {horizon}" in result.notes[-1]
        plays = islice(plays_within(truth, horizon + 3 * result.proved), MOST_PLAYS)
        assert not any(allows(View(truth, play)) for play in plays)


@pytest.mark.parametrize("blind", [False, True])
@pytest.mark.parametrize("seed", seeds(36))
def test_nash(seed, blind, tmp_path, monkeypatch):
    game, truth, text, allows, score, forbidding = experiment(seed)
    if (
        blind
        and not truth.leave
        and ("imize" in text or ":~" in text or not forbidding or "date(" in text or game.junctions)
    ):
        blind = False  # these rules can tell how long arrived players go on, which the definition leaves open
    views = [view for play in listed(truth.equilibria(blind, every=True)) if allows(view := View(truth, play, blind))]
    options = options_for(text, seed, tmp_path, monkeypatch)
    for goal, sign in (("any", 0), ("best", 1), ("worst", -1), ("all", None)):
        result = watched(tngasp.nash, game, goal, blind, **options)
        assert result.proved
        plays = [play_of(truth, outcome) for outcome in result.outcomes]
        found = [View(truth, play, blind) for play in plays]
        assert all(map(truth.is_blind_nash if blind else truth.is_nash, plays)), goal
        assert all(map(allows, found)), goal
        assert bool(found) == bool(views), goal
        if goal == "all":
            assert len({x.cost for x in found}) == len(found)
            expected, given = (
                {tuple(sorted(zip(map(str, game.kinds), x.cost))) for x in each} for each in (views, found)
            )
            assert given == expected
            assert all(score(x) == min(score(y) for y in views if y.cost == x.cost) for x in found)
        elif views:
            least = min((sign * sum(x.cost), score(x)) for x in views)
            assert (sign * sum(found[0].cost), score(found[0])) == least, goal


@pytest.mark.parametrize("seed", seeds(24))
def test_changes_bind_deviators_and_punishers(seed, tmp_path):
    truth, game = any_game(seed)
    changes = changes_of(truth, random.Random(seed))[:3]
    (tmp_path / "rules.lp").write_text("".join(f"{atom(change)}.\n" for change in changes))
    truth = after(truth, changes)
    if not truth.playable():
        with pytest.raises(tngasp.InputError, match=r"after the rules' changes: "):
            tngasp.solve(game, rules=tmp_path / "rules.lp")
        return
    result, welfares = tngasp.solve(game, rules=tmp_path / "rules.lp"), sorted(map(sum, truth.profiles()))
    found = result.optimum.welfare, result.best_nash.welfare, result.worst_nash.welfare
    assert found == (truth.optimum(), welfares[0], welfares[-1])
    assert tngasp.lowval(game, 1, rules=tmp_path / "rules.lp").value == truth.lowval(0, truth.start, 0)
    cheaper = tngasp.nash(game, "worst", where=f"welfare < {welfares[-1]}", rules=tmp_path / "rules.lp").outcome
    assert (cheaper and cheaper.welfare) == max((each for each in welfares if each < welfares[-1]), default=None)
    profile = tngasp.certify(result.worst_nash).profile
    assert tngasp.verify(game, profile, allow_changes=True).holds


@pytest.mark.parametrize("plain", [False, True])
@pytest.mark.parametrize("seed", seeds(30))
def test_the_rules_read_the_play_as_it_is(seed, plain):
    truth, game = any_game(seed)
    text = "#show at/3. #show move/4. #show takes/3. #show load/3. #show traffic/3. #show date/1. #show arrives/2."
    outcome = tngasp.optimum(game, rules=f"{text} #show cost/2. #show scale/1.", plain=plain).outcome
    x = View(truth, play_of(truth, outcome))
    assert set(outcome.shown) == {
        *(f'at({i + 1},"{v}",{date})' for i, v, date in x.at),
        *(f'move({i + 1},"{u}","{v}",{date})' for i, u, v, date in x.moves),
        *(f"takes({i + 1},{edge},{date})" for i, edge, date in x.takes),
        *(f'load("{v}",{k + 1},{date})' for (v, date), load in x.load.items() for k in range(load)),
        *(f"traffic({term(truth.edges[e])},{k + 1},{date})" for (e, date), n in x.traffic.items() for k in range(n)),
        *(f"date({date})" for date in range(x.end + 1)),
        *(f"arrives({i + 1},{date})" for i, date in enumerate(x.arrives)),
        *(f"cost({i + 1},{cost * game.scale})" for i, cost in enumerate(x.cost)),
        f"scale({game.scale})",
    }
