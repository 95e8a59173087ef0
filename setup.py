"""Builds the hot loops with Cython, and puts the rules and the instances into the package.

The hot modules are plain typed Python. Cython's pure Python mode reads C types from a .pxd file beside each, and
`declarations` writes that file from the annotations, so that no signature is stated twice.
"""

import ast
import os
import shutil
import sys
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py
from setuptools.errors import BaseError, CCompilerError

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
DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,
    "infer_types": True,
    "boundscheck": False,
    "wraparound": False,
    "cdivision": True,  # so the hot modules never divide a negative number
    "auto_pickle": False,
    "binding": False,
}
C_TYPES = {"int": "long long", "float": "double", "bool": "bint", "Cells": "long long*", "Reals": "double*"}
STAGE = Path("build", "hot")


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


def staged(path: Path, text: str) -> str:
    """Write a file for Cython, unless it is there already: an untouched module is not compiled again."""
    path = STAGE / path
    path.parent.mkdir(parents=True, exist_ok=True)
    for package in path.parents[: -len(STAGE.parts) - 1]:
        (package / "__init__.py").touch()
    if not path.exists() or path.read_text(encoding="utf-8") != text:
        path.write_text(text, encoding="utf-8")
    return path.as_posix()


def extension(module: str) -> Extension:
    """A module with a .pyx file of its own is compiled from that."""
    own = source_of(module, ".pyx").exists()
    source, pxd = source_of(module, ".pyx" if own else ".py"), source_of(module, ".pxd")
    staged(pxd, pxd.read_text(encoding="utf-8") if own else "\n".join(declarations(module)) + "\n")
    # Fused multiplications would round otherwise than Python does, and so guide the searches another way.
    flags = [] if sys.platform == "win32" else ["-O2", "-g0", "-w", "-ffp-contract=off"]
    return Extension(module, [staged(source, source.read_text(encoding="utf-8"))], extra_compile_args=flags)


class OptionalExtensions(build_ext):
    """Compiles every hot module, or none: they call each other directly."""

    def finalize_options(self) -> None:
        super().finalize_options()
        self.parallel = self.parallel or os.cpu_count()

    def run(self) -> None:
        try:
            super().run()
        except (BaseError, CCompilerError, OSError) as error:
            if os.environ.get("CIBUILDWHEEL"):
                raise
            print(f"tngasp: no working C compiler, so the hot loops will be interpreted ({error})", file=sys.stderr)
            for each in self.extensions:
                Path(self.build_lib, self.get_ext_filename(each.name)).unlink(missing_ok=True)
            self.extensions = []

    def build_extensions(self) -> None:
        command = getattr(self.compiler, "compiler_so", None)
        if command and not shutil.which(command[0]) and "CC" not in os.environ and find_spec("ziglang"):
            zig = [sys.executable, "-m", "ziglang", "cc"]
            loose = ["-undefined", "dynamic_lookup"] if sys.platform == "darwin" else []
            self.compiler.set_executables(compiler_so=[*zig, "-fPIC", "-DNDEBUG"], linker_so=[*zig, "-shared", *loose])
        super().build_extensions()


class Bundling(build_py):
    """Copies asp/ and instances/ to where tngasp/bundled.py looks in an installed package."""

    def run(self) -> None:
        super().run()
        for folder in () if self.editable_mode else ("asp", "instances"):
            shutil.rmtree(target := Path(self.build_lib, "tngasp", "_bundled", folder), ignore_errors=True)
            shutil.copytree(folder, target)


if __name__ == "__main__":
    setup(
        ext_modules=cythonize(
            list(map(extension, HOT)),
            include_path=[str(STAGE)],
            compiler_directives=DIRECTIVES,
            nthreads=os.cpu_count() or 1,
            quiet=True,
        ),
        cmdclass={"build_ext": OptionalExtensions, "build_py": Bundling},
    )
