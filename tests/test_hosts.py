"""tngasp inside other people's programs: their classes, their threads and their way of starting Python."""

import os
import subprocess
import sys
import textwrap
from dataclasses import dataclass
from enum import Enum, IntEnum, StrEnum
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

import pytest

import tngasp
from tngasp import Edge, Game, Trip
from tngasp.model.guard import Guard
from tngasp.model.weight import Weight

ROOT = Path(__file__).parent.parent
LIMITED = "print(tngasp.optimum(tngasp.generate('figure-1'), time_limit=60).outcome.welfare)"


def run(script, *flags, **variables):
    command = [sys.executable, *flags, "-c", "import tngasp\n" + textwrap.dedent(script)]
    done = subprocess.run(command, env=os.environ | variables, capture_output=True, text=True, timeout=120)
    return done.stdout.split(), done.stderr


@pytest.fixture(params=[None, 60])
def limit(request):
    return {"time_limit": request.param}


def town(kind=Game, home="home", bridge="bridge", work="work", count=2, slow=3):
    vertices = {home: 1, bridge: "3x - 1", "ferry": [2, slow], "work": 1}
    edges = [(home, bridge, 1), (bridge, work), Edge(home, "ferry", 2), ("ferry", work, "[4,inf)")]
    return kind(vertices, edges, [Trip(home, work, count)], "leave")


@pytest.mark.parametrize("bases", [(StrEnum,), (str, Enum)])
def test_names_may_be_an_enumeration(limit, bases):
    class Stop(*bases):
        HOME, BRIDGE, WORK = "home", "bridge", "work"

    game = town(Game, *Stop)
    result = tngasp.solve(game, **limit)
    assert (result.optimum.welfare, result.worst_nash.costs) == (9, (6, 6))
    assert result.to_json() == tngasp.solve(town()).to_json()
    assert tngasp.lowval(game, 1, at=[Stop.HOME] * 2, **limit).value == 6
    assert tngasp.dumps(game) == tngasp.dumps(town())


def test_a_subclass_of_game_stays_the_callers(limit):
    @dataclass(frozen=True, init=False)
    class Town(Game):
        mayor: object = lambda: None  # which cannot be pickled

        def to_json(self):
            return super().to_json() | {"name": "Town"}

    game = town(Town)
    outcome = tngasp.nash(game, "worst", **limit).outcome
    assert outcome.costs == (6, 6) and outcome.game is game
    assert tngasp.verify(game, tngasp.certify(outcome, **limit).profile, **limit).holds


def test_a_subclass_that_changes_the_game_is_not_solved_without_that_change():
    class Rush(Game):
        @property
        def weights(self):
            return {resource: weight.scaled(2) for resource, weight in self.own_weights.items()}

    with pytest.raises(tngasp.InputError, match="Rush overrides weights of Game"):
        tngasp.optimum(town(Rush), time_limit=60)


def test_members_that_print_their_names_give_their_values(limit):
    word = Enum("Word", {"N": "n", "LEAVE": "leave", "GAP": "0%"}, type=str)
    number, fare = Enum("Number", {"ONE": 1}, type=int), Enum("Fare", {"HALF": 0.5}, type=float)
    game = Game({"s": fare.HALF, "t": 0}, [("s", "t")], [("s", "t", 2)], word.LEAVE)
    options = {"rules": ':- at(P,"t",n).', "consts": {word.N: number.ONE}}
    assert tngasp.optimum(game, gap=word.GAP, **options, **limit).outcome.welfare == 2
    [row] = tngasp.sweep(game, jobs=1, **options)
    assert (row["game"].partition(" --")[2], row["optimum"]) == ("const n=1", 2)


def test_the_callers_numbers_and_other_values(limit):
    class Money(Fraction):
        pass

    class Opening(Guard):
        pass

    class Fare(Weight):
        pass

    class Step(NamedTuple):
        vertex: str
        date: int

    size = IntEnum("Size", {"TWO": 2, "MANY": 40})
    word = StrEnum("Word", {"WORST": "worst", "FAIR": "c1 = c2", "LOOP": "loop", "N": "n", "S": "s"})
    game = town(count=size.TWO, slow=Money(7, 2))
    options = {"where": [word.FAIR], "methods": word.LOOP, "consts": {word.N: size.TWO}, "horizon": size.MANY}
    rules = ":- player(P), P > n."
    assert tngasp.nash(game, word.WORST, rules=rules, **options, **limit).outcome.costs == (6, 6)
    game = Game({"s": Fare((5,)), "t": 0}, [("s", "t", Opening(((2, 2),)))], [("s", "t")])
    assert tngasp.check(game, [[Step(word.S, 0), Step("t", 2)]], model="", **limit).outcome.welfare == 10


@pytest.mark.skipif((3, 12) <= sys.version_info < (3, 12, 3), reason="these start no thread after the main script")
def test_a_thread_may_outlive_the_main_script():
    script = f"""
        import threading
        def work():
            threading.main_thread().join()
            result = tngasp.optimum(tngasp.generate("grid", side=4, players=6), methods=["column-generation", "loop"])
            print(result.proved, "highspy" in __import__("sys").modules)
            {LIMITED}
            print(tngasp.sweep("pigou", players=2, jobs=1)[0]["status"])
        threading.Thread(target=work).start()
    """
    assert run(script) == (["True", "True", "46", "proved"], "")


@pytest.mark.parametrize("flag", ["-E", "-I"])
def test_a_time_limit_keeps_to_what_python_was_told_to_ignore(tmp_path, flag):
    (tmp_path / "sitecustomize.py").write_text("import os; os._exit(1)")
    assert run(LIMITED, flag, PYTHONHOME=str(tmp_path), PYTHONPATH=str(tmp_path)) == (["46"], "")


def test_a_home_that_the_caller_sets_for_another_python_is_not_passed_on(tmp_path):
    assert run(f"import os; os.environ['PYTHONHOME'] = {str(tmp_path)!r}\n{LIMITED}") == (["46"], "")


def test_the_build_keeps_to_the_largest_pool_of_windows():
    pytest.importorskip("setuptools")
    script = f"""
        import os, sys
        sys.path.insert(0, {str(ROOT)!r})
        import setup
        os.cpu_count, setup.HOT = lambda: 128, setup.HOT * 9
        print(setup.processes())
    """
    assert run(script)[0] == ["61"]
