"""The rules have the last word: if those of an installation are broken, nothing is proved."""

import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

import tngasp
from tests.small_games import any_game, seeds
from tngasp.bundled import ASP, INSTANCES
from tngasp.errors import FaultError
from tngasp.grounding.confirmation import confirm
from tngasp.unfolded.network import Network

SLIPS = {
    "no costs": ("costs.lp", lambda text: text + "\n:- #true.\n"),
    "no welfare": ("welfare.lp", lambda text: text + "\n:- #true.\n"),
    "no moves": ("moves.lp", lambda text: text + "\n:- move(_,U,_,V,_), U != V.\n"),
    "other costs": ("costs.lp", lambda text: text + "\npays(P,1,(),9,0) :- player(P).\n"),
    "another welfare": ("welfare.lp", lambda text: text + "\n#minimize { 1,P : player(P) }.\n"),
    "no loads": ("loads.lp", lambda text: text.replace("K <= #sum", "K+9 <= #sum")),
}
ASK = """
import sys, tngasp
from tngasp.errors import FaultError

game = tngasp.load(sys.argv[1])
queries = [tngasp.solve, tngasp.optimum, lambda game: tngasp.nash(game, "worst", methods="branch-and-bound")]
queries += [lambda game: tngasp.nash(game, "all", blind=True), lambda game: tngasp.nash(game, perfect=True)]
for query in queries:
    try:
        print(query(game).status)
    except FaultError:
        print("fault")
"""


@pytest.fixture(scope="module")
def installation(tmp_path_factory):
    root = tmp_path_factory.mktemp("installation")
    ignored = shutil.ignore_patterns("_bundled")
    shutil.copytree(Path(tngasp.__file__).parent, root / "tngasp", ignore=ignored)
    return root


def statuses(root, name="moves.lp", change=str):
    shutil.copytree(ASP, root / "asp", dirs_exist_ok=True)
    (root / "asp" / name).write_text(change((ASP / name).read_text(encoding="utf-8")), encoding="utf-8")
    command = [sys.executable, "-c", ASK, INSTANCES / "figure-2.toml"]
    return set(subprocess.check_output(command, cwd=root, text=True, timeout=120).split())


def test_a_copy_with_whole_rules_proves(installation):
    assert statuses(installation) == {"proved"}


@pytest.mark.parametrize("slip", SLIPS)
def test_a_copy_with_broken_rules_proves_nothing(installation, slip):
    assert statuses(installation, *SLIPS[slip]) == {"fault"}


@pytest.mark.parametrize("seed", seeds(30))
def test_only_the_true_costs_are_confirmed(seed):
    game = any_game(seed)[1]
    network, outcome = Network(game), tngasp.nash(game, "worst").outcome
    confirm(network, outcome)
    first, *others = outcome.play
    with pytest.raises(FaultError, match="other costs"):
        confirm(network, replace(outcome, play=(replace(first, cost=first.cost + 1), *others)))
