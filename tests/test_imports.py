"""Imports point one way, in the order of the table in docs/architecture.md."""

import ast
import re
import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path

ROOT = Path(__file__).parent.parent
ROWS = re.findall(r"^\| (`.*?) \|", (ROOT / "docs" / "architecture.md").read_text().split("\n## ")[1], re.MULTILINE)
ORDER = [name for row in ROWS for name in re.findall(r"`(\w+)/?`", row)]


def imports():
    """Each import in the package, as the importing file and the module."""
    for path in sorted((ROOT / "tngasp").rglob("*.py")):
        name = path.relative_to(ROOT / "tngasp").as_posix()
        for node in () if name.startswith("__") else ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((name, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and (ROOT / node.module.replace(".", "/")).is_dir():
                yield from ((name, f"{node.module}.{alias.name}") for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield name, node.module


def package(name):
    return re.match(r"\w+", name.removeprefix("tngasp."))[0]


def test_no_package_imports_from_a_later_one():
    ours = [(name, module) for name, module in imports() if module.startswith("tngasp.")]
    assert {pair for pair in ours if ORDER.index(package(pair[0])) < ORDER.index(package(pair[1]))} == set()


def test_no_files_import_each_other_in_a_circle():
    graph = {}
    for name, module in imports():
        graph.setdefault("tngasp." + name.removesuffix(".py").replace("/", "."), set()).add(module)
    order = list(TopologicalSorter(graph).static_order())  # raises CycleError, with the circle
    assert order.index("tngasp.model.game") < order.index("tngasp.model.play")


def test_clingo_and_typer_stay_in_their_packages():
    assert {package(name) for name, module in imports() if package(module) == "clingo"} == {
        "rules",
        "grounding",
        "states",
        "methods",
    }
    assert {package(name) for name, module in imports() if package(module) == "typer"} == {"cli"}
    owners = [path.name for path in (ROOT / "tngasp").rglob("*.py") if "Control(" in path.read_text(encoding="utf-8")]
    assert owners == ["solver.py"]


def test_a_small_query_loads_nothing_heavy():
    script = "import sys, tngasp; tngasp.solve(tngasp.generate('figure-1')); print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    assert loaded & {"clingo", "numpy", "highspy", "rich", "typer"} == {"clingo"}
