"""The package without its compiled modules, as an install with no C compiler leaves it."""

import json
import os
import shutil
import subprocess
import sys
import zlib
from pathlib import Path

import pytest

import tngasp
from tngasp import kernel
from tngasp.bundled import ASP, INSTANCES

PACKAGE = Path(tngasp.__file__).parent
SAMPLE = """
import tngasp
games = [tngasp.generate("figure-1"), tngasp.generate("figure-2")]
games += [tngasp.generate(family, seed=1) for family in ("random", "layered", "grid", "timetable", "braess")]
for game in [*games, tngasp.generate("bottleneck", players=3)]:
    result = tngasp.solve(game, stats=True)
    print(result.status, result.bounds, result.worst_nash, result.stats.work, tngasp.lowval(game, 1).value)
"""


def copy(folder, *without):
    shutil.copytree(PACKAGE, folder / "tngasp", ignore=shutil.ignore_patterns("__pycache__", *without))
    for bundled in (ASP, INSTANCES):
        shutil.copytree(bundled, folder / bundled.name)
    return folder


@pytest.fixture(scope="module")
def sources(tmp_path_factory):
    return copy(tmp_path_factory.mktemp("interpreted"), "*.so", "*.pyd")


def python(root, *arguments):
    """Run Python with the package that is in a folder."""
    path = os.pathsep.join(filter(None, [str(root), os.environ.get("PYTHONPATH")]))
    command = [sys.executable, "-P", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, env=os.environ | {"PYTHONPATH": path})


def test_the_version_says_how_the_hot_loops_run(sources):
    assert python(sources, "-m", "tngasp", "--version").stdout.endswith(" (hot loops interpreted)\n")
    binaries = [path for path in PACKAGE.rglob("*") if path.suffix in (".so", ".pyd")]
    assert ("(hot loops compiled)" in python(PACKAGE.parent, "-m", "tngasp", "--version").stdout) == bool(binaries)


@pytest.mark.skipif(not kernel.compiled(), reason="there is nothing compiled to compare with")
def test_the_answers_and_the_work_are_those_of_the_compiled_modules(sources):
    slow, fast = (python(root, "-c", SAMPLE).stdout for root in (sources, PACKAGE.parent))
    assert slow == fast and slow.count("proved") == 8


def test_an_easy_game_gets_no_advice(sources):
    script = """
import tngasp
print(tngasp.solve(tngasp.generate("figure-1")).notes)
"""
    assert python(sources, "-c", script).stdout == "()\n"


def test_a_long_run_says_once_how_to_get_the_fast_path(sources):
    script = """
import tngasp, tngasp.tuning
tngasp.tuning.SLOW_WHEN_INTERPRETED = 0
result = tngasp.solve(tngasp.generate("figure-2"))
print(result.status, *result.notes)
"""
    assert python(sources, "-c", script).stdout == f"proved {kernel.SLOW_NOTE}\n"


@pytest.mark.parametrize("seconds", [1.1, 4])  # before and after the search itself would say it
def test_a_run_that_the_time_limit_ends_says_it_once_too(sources, seconds):
    script = f"""
import tngasp
result = tngasp.solve(tngasp.generate("grid", side=12, players=100), time_limit={seconds})
print(result.status, *result.notes)
"""
    said = python(sources, "-c", script).stdout
    assert said.startswith("unknown") and said.count(kernel.SLOW_NOTE) == 1


@pytest.mark.skipif(not kernel.compiled(), reason="nothing is compiled")
def test_a_binary_never_hides_an_edit_to_its_source(tmp_path):
    root, name = copy(tmp_path), "tngasp/oracle/minimax.py"
    (root / "tngasp/kernel/sources.crc").write_text(json.dumps({name: zlib.crc32((root / name).read_bytes())}))
    solve = "-m", "tngasp", "solve", INSTANCES / "figure-1.toml"
    assert python(root, *solve).returncode == 0
    with (root / name).open("a") as source:
        source.write("# an edit\n")
    for limit in ((), ("--time-limit", 600)):
        done = python(root, *solve, *limit)
        assert done.returncode == 2 and done.stderr.startswith(f"{name} has changed since it was compiled. Run `pip")
