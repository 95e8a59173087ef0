import csv
import io
from collections import Counter

import pytest

from tests.views.samples import commute, random_outcome, ticks
from tngasp import Game
from tngasp.errors import LimitError
from tngasp.model.play import arrival, outcome_of
from tngasp.views.load_table import to_csv


def rows(outcome):
    return list(csv.DictReader(io.StringIO(to_csv({"play": outcome}))))


@pytest.mark.parametrize("seed", range(60))
def test_the_table_has_the_load_of_every_tick_up_to_the_last_arrival(seed):
    outcome = random_outcome(seed)
    game = outcome.game
    end = max(arrival(route, kind.target) or 0 for route, kind in zip(outcome.routes, game.kinds))
    names = {k: ("link", edge.name or "", *edge[:2]) for k, edge in enumerate(game.edges)}
    expected = [
        (*names.get(at, ("vertex", at, "", "")), str(t), "", str(n)) for (at, t), n in ticks(outcome, end).items()
    ]
    found = [tuple(row.values())[1:] for row in rows(outcome) if outcome.welfare is not None or int(row["date"]) < end]
    assert sorted(found) == sorted(expected)


def test_a_ride_is_split_at_its_calls():
    slow = [row for row in rows(commute()) if row["name"] == "slow"]
    assert Counter((row["kind"], row["from"], row["to"], row["load"]) for row in slow) == {
        ("ride", "North", "Middle", "8"): 5,
        ("ride", "Middle", "Middle", "8"): 1,
        ("ride", "Middle", "South", "13"): 9,
    }
    assert [(row["date"], row["time"]) for row in slow[:2]] == [("1", "07:00"), ("2", "07:02")]


def test_the_pieces_of_a_road_are_one_link():
    legs = {piece: {"name": "3-12", "from": "3", "to": "12"} for piece in "pq"}
    game = Game(dict.fromkeys("spqt", 1), zip("spq", "pqt"), [("s", "t", 2)], "leave", legs=legs)
    outcome = outcome_of(game, [(1, [("s", 0), *zip("pqt", range(date, 9))]) for date in (1, 2)])
    links = [(row["from"], row["to"], row["date"], row["load"]) for row in rows(outcome) if row["kind"] == "link"]
    assert links == [("3", "12", "1", "1"), ("3", "12", "2", "2"), ("3", "12", "3", "1")]


def test_names_stay_text_in_a_spreadsheet():
    marked = ["=1+1", "+1", "-1", "@SUM(A1)", "3-12", "007", "1e5", " =1", "'a", '"a']
    names = {name: "'" + name for name in marked} | {'a,"b': 'a,"b', "12": "12", "a\r=1": "a\\r=1", "\t=1": "'\\t=1"}
    game = Game(dict.fromkeys([*names, "t"], 1), [(name, "t") for name in names], [(name, "t") for name in names])
    outcome = outcome_of(game, [(1, [(name, 0), ("t", 1)]) for name in names])
    assert [row["name"] for row in rows(outcome)] == list(names.values())


def test_a_table_too_long_is_refused():
    game = Game({"a": 1, "b": 1}, [("a", "b")], [("a", "b"), ("b", "b")])
    with pytest.raises(LimitError, match="more rows than the limit of 1,000,000"):
        rows(outcome_of(game, [(1, [("a", 0), ("b", 10**6)]), (1, [("b", 0)])]))
