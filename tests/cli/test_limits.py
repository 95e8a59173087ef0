"""Limits of time, memory and size, and failing streams, as a user of the command meets them."""

import json
import os
import select
import signal
import subprocess
import sys
import time
import zipfile
from dataclasses import replace
from functools import partial

import pytest

from tests.processes import descendants, ended, solver
from tngasp import OptimumResult, load, queries, save
from tngasp.bundled import INSTANCES
from tngasp.generators import generate

resource = pytest.importorskip("resource")
linux = pytest.mark.skipif(sys.platform != "linux", reason="it needs /dev/full or a memory limit")

FIGURE = INSTANCES / "figure-1.toml"
ENDLESS_RULES = "n(1..2000). :- n(A), n(B), n(C), A * B * C < 0, A + B + C < 0, at(1,_,A)."


@pytest.fixture
def hard(tmp_path):
    save(generate("grid", side=9, players=40), tmp_path / "hard.json")
    return tmp_path / "hard.json"


def chain(weight=1, guard=None, count=1):
    """A game whose players spend a tick in each of three vertices of this weight."""
    vertices = {"a": weight, "b": weight, "c": weight, "d": 1}
    edges = [["a", "b", guard], ["b", "c"], ["c", "d"]]
    return json.dumps({"vertices": vertices, "edges": edges, "players": [["a", "d", count]]})


def capped(kind, size):
    return partial(resource.setrlimit, kind, (size, size))


def read_until(screen, wanted):
    shown, deadline = b"", time.monotonic() + 120
    while wanted not in shown:
        assert time.monotonic() < deadline and select.select([screen], [], [], 120)[0], shown
        more = os.read(screen, 4096)
        assert more, shown
        shown += more


def finish(process, stdin=None):
    output, errors = process.communicate(stdin, timeout=120)
    return process.returncode, output, errors


@pytest.mark.parametrize("stage", ["reading the game", "reading the rules", "grounding", "searching", "a model"])
def test_the_time_limit_ends_every_stage(start, hard, tmp_path, stage):
    (tmp_path / "endless.lp").write_text(ENDLESS_RULES)
    os.mkfifo(silent := tmp_path / "silent")
    arguments = {
        "reading the game": [silent],
        "reading the rules": [FIGURE, "--rules", silent],
        "grounding": [FIGURE, "--rules", tmp_path / "endless.lp"],
        "searching": [hard],
        "a model": [hard, "--model", INSTANCES / "models" / "queue.lp"],
    }[stage]
    status, output, errors = finish(start("tngasp", "solve", *arguments, "--json", "--time-limit", 0.7))
    assert (status, json.loads(output)["status"], errors) == (3, "unknown", "The time limit came before a proof.\n")


@pytest.mark.parametrize("send", [os.kill, os.killpg], ids=["kill -INT", "Ctrl-C"])
def test_an_interrupt_prints_the_result_so_far_and_leaves_no_process(start, hard, send):
    # The line of progress shows that the query has begun, which no amount of time or work does on a busy machine.
    screen, terminal = os.openpty()
    command = start("tngasp", "solve", hard, "--json", stderr=terminal)
    os.close(terminal)
    read_until(screen, b"optimum")
    solvers = descendants(command)
    send(command.pid, signal.SIGINT)
    read_until(screen, b"Interrupted before a proof.")
    status, output, _ = finish(command)
    os.close(screen)
    result = json.loads(output)
    assert (status, result["status"], result["notes"][-1]) == (130, "unknown", "Interrupted before a proof.")
    assert result["bounds"]["optimum"] != {"lower": None, "upper": None}
    assert solvers and all(map(ended, solvers))


def test_a_terminal_that_closes_costs_no_result(start, hard):
    screen, terminal = os.openpty()
    command = start("tngasp", "solve", hard, "--json", "--time-limit", 600, stderr=terminal)
    os.close(terminal)
    read_until(screen, b"optimum")
    os.close(screen)
    command.send_signal(signal.SIGINT)  # the line is then wiped from a terminal that has gone
    status, output, _ = finish(command)
    assert (status, json.loads(output)["status"]) == (130, "unknown")


@pytest.mark.parametrize("way", ["-", "/dev/stdin", "/dev/fd"])
@pytest.mark.parametrize("kind", ["rules", "play", "certificate"])
def test_every_input_may_be_a_pipe(start, cli, tmp_path, kind, way):
    file = tmp_path / kind
    file.write_text('closed("src","s3").' if kind == "rules" else cli("nash", FIGURE, "--json").output)
    if kind == "certificate":
        cli("nash", FIGURE, "--certificate", file)
    name, *flag = {"rules": ["optimum", "--rules"], "play": ["check"], "certificate": ["verify"]}[kind]
    arguments = name, FIGURE, "--json", "--time-limit", 600, *flag
    expected = cli(*arguments, file)
    assert expected.status == 0 and (kind != "rules" or json.loads(expected.output)["outcome"]["welfare"] > 46)
    reading, writing = os.pipe()
    streams = {"pass_fds": [reading]} if way == "/dev/fd" else {"stdin": reading}
    command = start("tngasp", *arguments, f"{way}/{reading}" if way == "/dev/fd" else way, **streams)
    os.close(reading)
    with open(writing, "w") as pipe:
        pipe.write(file.read_text())
    assert finish(command) == expected


@pytest.mark.parametrize("path", ["-", "/dev/stdin", "/dev/fd/0"])
def test_rules_are_not_lost_to_a_game_on_the_same_pipe(start, path):
    command = start("tngasp", "optimum", "-", "--rules", path, stdin=subprocess.PIPE)
    status, _, errors = finish(command, FIGURE.read_text())
    assert status == 2 and errors.startswith("standard input holds no rules")


def test_a_bounded_answer_is_status_0(cli, monkeypatch):
    asked = []

    def optimum(*arguments, gap, **options):
        asked.append(gap)
        return OptimumResult(status="bounded")

    monkeypatch.setattr(queries, "optimum", optimum)
    status, output, errors = cli("optimum", FIGURE, "--gap", "25%", "--json")
    assert (status, json.loads(output)["status"], errors, asked) == (0, "bounded", "", ["25%"])


def test_an_unproved_equilibrium_gets_a_certificate(cli, monkeypatch, tmp_path):
    found, limits = replace(queries.nash(load(FIGURE), "best"), status="unknown"), []
    monkeypatch.setattr(queries, "nash", lambda *_, time_limit, **__: limits.append(time_limit) or found)
    assert cli("nash", FIGURE, "--worst", "--time-limit", 1000, "--certificate", tmp_path / "made.json").status == 3
    assert 600 < limits[0] <= 750 and cli("verify", FIGURE, tmp_path / "made.json").status == 0


def test_a_solver_that_is_killed_is_status_3(start, hard):
    screen, terminal = os.openpty()
    command = start("tngasp", "solve", hard, "--json", stderr=terminal)
    os.close(terminal)
    read_until(screen, b"optimum")
    solver(command).kill()
    read_until(screen, b"The search stopped: the solver's process ended on signal 9")
    status, output, _ = finish(command)
    os.close(screen)
    assert (status, json.loads(output)["status"]) == (3, "unknown")


@linux
@pytest.mark.parametrize(
    ("game", "message"),
    [
        (chain(guard=10**9), "edge 1: the date is 1,000,000,000, over the limit of 1,000,000"),
        (chain(count=10**12), "the number of players is 1,000,000,000,000, over the limit of 1,000,000"),
        (chain(weight="x^1000000"), "the polynomial's degree is 1,000,000, over the limit of 16"),
        (chain(weight=10**9), "a player's cost reaches 3,000,000,000, and the limit is 2,147,483,646"),
        ('{"edges": ' + "[" * 10**5, "the nesting is deeper than the limit of 32 levels"),
        ('{"edges": [' + "[1]," * 4 * 10**6 + "[]]}", "ran out of memory"),
    ],
    ids=["date", "players", "degree", "cost", "nesting", "memory"],
)
def test_a_huge_game_is_refused_under_a_memory_cap(start, game, message):
    command = start("tngasp", "solve", "-", stdin=subprocess.PIPE, before=capped(resource.RLIMIT_DATA, 150 << 20))
    status, output, errors = finish(command, game)
    assert (status, output, errors.count("\n")) == (2, "", 1)
    assert message in errors


def test_a_welfare_past_32_bits_is_right(cli):
    status, output, _ = cli("optimum", "-", "--json", stdin=chain(weight=7 * 10**8, count=5))
    assert (status, json.loads(output)["outcome"]["welfare"]) == (0, 5 * 3 * 7 * 10**8)


def test_an_endless_file_is_refused(cli):
    assert cli("solve", "/dev/zero") == (2, "", "/dev/zero: the file size is over the limit of 64 MiB\n")


def test_an_archive_of_gigabytes_is_refused_by_its_directory(cli, tmp_path):
    with zipfile.ZipFile(tmp_path / "feed.zip", "w") as feed:
        for table in ("stops", "trips", "calendar", "stop_times"):
            feed.writestr(f"{table}.txt", "id\n")
        feed.getinfo("stop_times.txt").file_size = 3 * 10**9
    status, _, errors = cli("import", "gtfs", tmp_path / "feed.zip")
    assert status == 2
    assert "the unpacked size of the feed's tables in bytes is 3,000,000,009, over the limit" in errors


@pytest.mark.parametrize("arguments", [("solve", FIGURE), ("generate", "grid"), ("--help",)], ids=lambda a: a[0])
def test_a_closed_pipe_is_status_141_and_silent(start, arguments):
    reading, writing = os.pipe()
    os.close(reading)
    command = start("tngasp", *arguments, stdout=writing)
    os.close(writing)
    assert finish(command) == (141, None, "")


@linux
def test_a_result_that_cannot_be_written_is_status_2(start):
    with open("/dev/full", "w") as full:
        command = start("tngasp", "validate", FIGURE, stdout=full)
    assert finish(command) == (2, None, "standard output: No space left on device\n")
    command = start("tngasp", "validate", FIGURE, before=partial(os.close, 1))
    assert finish(command) == (2, "", "standard output: Bad file descriptor\n")


@linux
@pytest.mark.parametrize("state", ["full", "closed"])
def test_messages_that_cannot_be_written_change_nothing(start, state):
    with open("/dev/full", "w") as full:
        streams = {"stderr": full} if state == "full" else {"before": partial(os.close, 2)}
        noted = start("tngasp", "solve", FIGURE, "--json", "--time-limit", 0, **streams)
        refused = start("tngasp", "solve", "--no-such-flag", **streams)
    status, output, _ = finish(noted)
    assert (status, json.loads(output)["status"]) == (3, "unknown")
    assert finish(refused)[:2] == (2, "")


def test_a_full_disk_leaves_the_old_file_whole(start, tmp_path):
    path = tmp_path / "game.toml"
    path.write_text("mine")
    command = start("tngasp", "generate", "grid", "-o", path, before=capped(resource.RLIMIT_FSIZE, 100))
    assert finish(command) == (2, "", f"{path}: cannot write it: File too large\n")
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "mine")


def test_a_fault_does_not_pass_for_the_answer_no(cli, monkeypatch):
    monkeypatch.setattr(queries, "optimum", lambda *arguments, **options: 1 / 0)
    status, output, errors = cli("optimum", FIGURE, "--at-most", 50)
    assert (status, output) == (70, "")
    assert "ZeroDivisionError" in errors and "not an answer" in errors
