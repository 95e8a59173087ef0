"""Which modules are compiled, and their C types.

The hot modules are plain typed Python. Cython's pure Python mode reads C types from a .pxd file beside each, and
`declarations` writes that file from the annotations, so that no signature is stated twice.
"""

import ast
from collections.abc import Iterator
from pathlib import Path

HOT = [
    *(f"tngasp.kernel.{name}" for name in ("cells", "effort", "memo", "crowd", "splits", "tally")),
    *(f"tngasp.unfolded.{name}" for name in ("board", "distances", "options")),
    *(f"tngasp.oracle.{name}" for name in ("cone", "planes", "duel", "minimax", "chase", "training")),
    *(f"tngasp.oracle.credible.{name}" for name in ("layer", "retreat", "induction")),
    *(
        f"tngasp.bounds.{name}"
        for name in ("traffic", "forecast", "start", "outlooks", "conditions", "starts", "sketch", "annealing")
    ),
]
C_TYPES = {"int": "long long", "float": "double", "bool": "bint", "Cells": "long long*", "Reals": "double*"}


def source_of(module: str, suffix: str = ".py") -> Path:
    return Path(*module.split(".")).with_suffix(suffix)


TREES = {module: ast.parse(source_of(module).read_text(encoding="utf-8")) for module in HOT}
CLASSES = {node.name: node for tree in TREES.values() for node in tree.body if isinstance(node, ast.ClassDef)}


def c_type(annotation: ast.expr | None) -> str:
    name = ast.unparse(annotation).strip("'").removesuffix(" | None").split("[")[0] if annotation else ""
    return C_TYPES.get(name, name if name in CLASSES or name in ("list", "dict") else "object")


def function(node: ast.FunctionDef) -> Iterator[str]:
    """A function's declaration. One with a closure stays a Python function, and one with a buffer is for C only."""
    inside = list(ast.walk(node))
    if node.name.startswith("__") or any(isinstance(n, ast.Lambda | ast.GeneratorExp | ast.Yield) for n in inside):
        return
    named = [(n.target, n.annotation) for n in inside if isinstance(n, ast.AnnAssign)]
    if local := [f"{name.id}={kind}" for name, a in named if isinstance(name, ast.Name) and (kind := c_type(a))]:
        yield f"@cython.locals({', '.join(local).replace('long long', 'cython.longlong')})"
    arguments = ", ".join(f"{c_type(each.annotation)} {each.arg}" for each in node.args.args).replace(
        "object self", "self"
    )
    signature = f"{c_type(node.returns)} {node.name}({arguments})"
    yield f"{'cdef' if node.name.startswith('_') or '*' in signature else 'cpdef'} {signature}"


def extension_type(node: ast.ClassDef) -> Iterator[str]:
    if not node.bases and not any(node.name in map(ast.unparse, other.bases) for other in CLASSES.values()):
        yield "@cython.final"
    yield f"cdef class {node.name}({', '.join(map(ast.unparse, node.bases))}):".replace("()", "")
    for member in node.body:
        if isinstance(member, ast.AnnAssign):
            kind = c_type(member.annotation)
            yield f"    cdef {'' if '*' in kind else 'public '}{kind} {ast.unparse(member.target)}"
        elif isinstance(member, ast.FunctionDef):
            yield from (f"    {line}" for line in function(member))


def declarations(module: str) -> Iterator[str]:
    """A module's .pxd file. Names in capitals are constants, which Python cannot import from a compiled module."""
    yield "cimport cython"
    for node in TREES[module].body:
        if isinstance(node, ast.ImportFrom):
            for name in (alias.name for alias in node.names):
                if name.isupper():
                    yield f"cdef long long {name}"
                elif node.module in HOT and name not in C_TYPES:
                    yield f"from {node.module} cimport {name}"
        elif isinstance(node, ast.Assign) and (name := ast.unparse(node.targets[0])).isupper():
            yield f"cdef {'double' if isinstance(getattr(node.value, 'value', 0), float) else 'long long'} {name}"
        elif isinstance(node, ast.ClassDef):
            yield from extension_type(node)
        elif isinstance(node, ast.FunctionDef):
            yield from function(node)
