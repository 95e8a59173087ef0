import re
from pathlib import Path

from tngasp.bundled import ASP
from tngasp.rules.vocabulary import GAME, MODEL, VOCABULARY
from tngasp.views.predicates import predicate_reference

PAGE = Path(__file__).parents[2] / "docs" / "reference" / "predicates.md"
REBUILD = "tngasp rules --reference > docs/reference/predicates.md"


def predicates(text):
    return [(name, terms.count(",") + 1) for name, terms in re.findall(r"^\| `(\w+)\((.*?)\)`", text, re.MULTILINE)]


def test_the_page_is_current():
    assert PAGE.read_text(encoding="utf-8") == predicate_reference(), f"the doc blocks changed. Run: {REBUILD}"


def test_the_stable_part_is_exactly_the_vocabulary():
    rules, models = predicate_reference().split("## Internal")[0].split("## Stable: models")
    assert sorted(predicates(rules)) == sorted(VOCABULARY)
    assert sorted(predicates(models)) == sorted(MODEL.keys() - GAME.keys())


def test_every_doc_block_is_on_the_page():
    blocks = sum(path.read_text().count("%*!") for path in ASP.rglob("*.lp"))
    assert len(re.findall(r"^\| `", predicate_reference(), re.MULTILINE)) == blocks
