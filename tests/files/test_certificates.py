import json
import random
from pathlib import Path

import pytest

import tngasp
from tngasp.bundled import INSTANCES
from tngasp.files.certificates import certificate_text, load_certificate
from tngasp.queries.certificates import verify

STORED = Path(__file__).parents[1] / "stored" / "certificate-1.json"
GAME = tngasp.load(INSTANCES / "figure-1.toml")


EVERY = pytest.mark.parametrize("stored", [STORED.with_name(f"certificate-{k}.json") for k in ("1", "2", "2-wider")])


@EVERY
def test_the_stored_certificates_verify(stored):
    wider = "wider" in stored.name
    costs = verify(load_certificate(stored).game if wider else GAME, stored).outcome.costs
    assert costs == ((7.5, 0.25) if wider else (26, 20))


@EVERY
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_saving_and_loading_gives_the_same_certificate(tmp_path, stored, encoding):
    certificate = load_certificate(stored)
    (tmp_path / "c").write_text(certificate_text(certificate), encoding=encoding, newline="\r\n")
    assert load_certificate(tmp_path / "c") == certificate


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"version": 1', '"version": 4', "has version 4, and this release of tngasp reads versions 1 to 3"),
        ('"version": 1', '"version": true', "has version True"),
        (', "version": 1', "", "has no version"),
        ("tngasp-certificate", "other", "this is not a certificate"),
        ('"settled": 5,', '"settled": 5', "not valid JSON at line 6"),
        ('"settled": 5,', "", 'the key "settled" is missing'),
        ('"settled": 5', '"settled": 5000000', "over the limit of 1,000,00"),
        ('"punishments"', '"punishment"', 'unknown key "punishment". Did you mean "punishments"'),
        ('"date": 1', '"date": 1.5', "punishment 1: move 1: 1.5 is not a whole number"),
        ('"at": "s4"', '"at": "s1"', "move 3: an earlier move is for the same position"),
        ('"away": {}', '"away": [2]', "expected players with their vertices"),
        ('"away": {}', '"away": {"2": "s1", "02": "s4"}', "a player is named twice"),
        (
            '"punishments": [',
            '"punishments": [{"player": 1},',
            "punishment 2: an earlier punishment is for the same player",
        ),
        ('["s3", 1]', '["s3"]', "play entry 1: .* is not a pair"),
        ('"5x"', '"-5x"', '"game": vertex "src"'),
    ],
)
def test_a_malformed_certificate_is_an_input_error(tmp_path, old, new, message):
    (tmp_path / "c.json").write_text(STORED.read_text().replace(old, new, 1))
    with pytest.raises(tngasp.InputError, match=f"c.json: .*{message}"):
        load_certificate(tmp_path / "c.json")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"labels"', '"label"', 'unknown key "label". Did you mean "labels"'),
        ("[3,[1,2,1],[]]", "[3,[1,2,1]]", r"label 1: expected \[date, orders, links\]"),
        ("[3,[1,2,1],[]]", "[3,[1,2],[]]", r"label 1: expected whole numbers in the order \[sort, step, count"),
        ("[3,[1,2,1],[]]", "[3,[1,2,0.5],[]]", "label 1: expected whole numbers"),
        ("[3,[1,2,1],[]]", "[3,[1,2,true],[]]", "label 1: expected whole numbers"),
        ("[4,0]", "[4]", r"label 2: expected whole numbers in the order \[step, label"),
        ('"to": "s5"', '"to": "s5", "tick": 0', "step 1: tick is 0"),
        ("[[0, 0, 4]]", "[[0, 0, 4], [0, 0, 3]]", "departure 2: an earlier departure is for the same date and step"),
        ("[[0, 0, 4]]", "[0, 0, 4]", r"departure 1: expected \[date, step, label\]"),
    ],
)
def test_a_malformed_table_is_an_input_error(tmp_path, old, new, message):
    (tmp_path / "c.json").write_text(STORED.with_name("certificate-2.json").read_text().replace(old, new, 1))
    with pytest.raises(tngasp.InputError, match=f"c.json: .*{message}"):
        load_certificate(tmp_path / "c.json")


@EVERY
def test_any_damage_gives_a_verdict_or_an_input_error(stored):
    rng, verdicts, true = random.Random(5), set(), load_certificate(stored)
    values = [None, True, -1, 0, 1, 2, 4, 10**30, 1.5, "", "src", "s2", [], {}, [[]], {"2": "s1"}, {"x": 1}, ["src", 0]]
    for _ in range(600):
        data = json.loads(stored.read_text())
        node, key = data, rng.choice(list(data))
        while node[key] and isinstance(node[key], list | dict) and rng.random() < 0.9:
            node = node[key]
            key = rng.choice(list(node) if isinstance(node, dict) else range(len(node)))
        node[key] = rng.choice(values)
        try:
            result = verify(true.game, data)
        except tngasp.InputError:
            verdicts.add(None)
        else:
            verdicts.add(result.holds)
            assert not result.holds or result.outcome.welfare == true.welfare
    assert verdicts == {True, False, None}
