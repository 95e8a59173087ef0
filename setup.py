"""Compiles the hot loops with Cython, and puts the rules and the instances into the package."""

import json
import os
import shutil
import sys
import zlib
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py
from setuptools.errors import BaseError, CCompilerError

from building import zig
from building.declarations import Declarations, source_of

HOT_BY_PACKAGE = {
    "kernel": "buffers work randomness memo crowd joint_moves linear_forms",
    "unfolded": "board distances crowd_moves traffic routes",
    "oracle": "linear_bounds training safe_route matrix_game minimax policy escape_routes open_loop lower_bounds",
    "oracle.credible": "layer predecessors induction",
    "methods.branch_and_bound": "forecast prefix bounds constraints threats reviews tree",
    "methods.annealing": "estimate annealer",
    "methods.rolling_horizon": "threats detours rerouter",
    "methods.blind_bound": "rises slots mixes reduced descent",
}
HOT = [f"tngasp.{package}.{name}" for package, names in HOT_BY_PACKAGE.items() for name in names.split()]
CHECKED = bool(os.environ.get("TNGASP_CHECKED"))  # a slow build for tests: a bad index or an overflow is an error
DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,
    "infer_types": True,
    "boundscheck": CHECKED,
    "overflowcheck": CHECKED,
    "wraparound": False,
    "cdivision": True,  # so the hot modules never divide a negative number
    "auto_pickle": False,
    "binding": False,
}
# Fused multiplications would round otherwise than Python does, and so guide the searches another way.
# Cython leaves out a cast in some chained assignments, which Clang and GCC 14 take for an error.
FLAGS = ["-O0" if CHECKED else "-O2", "-g0", "-w", "-ffp-contract=off", "-Wno-incompatible-pointer-types"]
MOST_PROCESSES = 61  # that a pool may have on Windows
STAGE = Path("build", "checked" if CHECKED else "hot")
RECORD = Path("tngasp", "kernel", "sources.crc")  # tngasp/kernel/__init__.py holds a checkout against it


def staged(path: Path, text: str) -> str:
    """Write a file for Cython, unless it is there already: an untouched module is not compiled again."""
    path = STAGE / path
    path.parent.mkdir(parents=True, exist_ok=True)
    for package in path.parents[: -len(STAGE.parts) - 1]:
        (package / "__init__.py").touch()
    if not path.exists() or path.read_text(encoding="utf-8") != text:
        path.write_text(text, encoding="utf-8")
    return path.as_posix()


def processes() -> int:
    """How many modules Cython translates at a time."""
    return min(os.cpu_count() or 1, len(HOT), MOST_PROCESSES)


def translated() -> dict[str, list[str]]:
    """Each hot module's C file. A module with a .pyx file of its own is made from that."""
    from Cython.Build import cythonize

    declarations, inputs = Declarations(HOT, CHECKED), []
    for module in HOT:
        own = source_of(module, ".pyx").exists()
        source, pxd = source_of(module, ".pyx" if own else ".py"), source_of(module, ".pxd")
        folder = Path("building", "checked") if own and CHECKED else source.parent
        declared = (folder / pxd.name).read_text(encoding="utf-8") if own else "\n".join(declarations.of(module)) + "\n"
        staged(pxd, declared)
        inputs.append(Extension(module, [staged(source, (folder / source.name).read_text(encoding="utf-8"))]))
    options = {"include_path": [str(STAGE)], "compiler_directives": DIRECTIVES, "nthreads": processes()}
    return {each.name: each.sources for each in cythonize(inputs, quiet=True, **options)}


def checksums() -> dict[str, int]:
    paths = (source_of(module, suffix) for module in HOT for suffix in (".py", ".pyx", ".pxd"))
    return {path.as_posix(): zlib.crc32(path.read_bytes()) for path in paths if path.exists()}


def remove_binaries(root: Path, but: list[str]) -> None:
    """Python prefers a binary to its source, so none may be left over from an earlier build."""
    for path in [*root.glob("tngasp/**/*.so"), *root.glob("tngasp/**/*.pyd")]:
        if ".".join(path.relative_to(root).parts).rsplit(".", len(path.suffixes))[0] not in but:
            path.unlink()


class AllOrNone(build_ext):
    """Compiles every hot module, or none: they call each other directly."""

    def run(self) -> None:
        self.parallel = self.parallel or os.cpu_count()
        in_checkout, sums = self.inplace, checksums()
        if in_checkout:
            remove_binaries(Path(), but=[])
        try:
            super().run()
        except (BaseError, CCompilerError, OSError) as error:
            if os.environ.get("CIBUILDWHEEL"):
                raise
            print(f"tngasp: no working C compiler, so the hot loops will be interpreted ({error})", file=sys.stderr)
            self.extensions = []
        built = [each.name for each in self.extensions]
        remove_binaries(Path(self.build_lib), but=built)
        if in_checkout:
            remove_binaries(Path(), but=built)
            RECORD.write_text(json.dumps(sums), encoding="utf-8")

    def build_extensions(self) -> None:
        if zig.wanted():
            self.compiler.set_executables(**zig.commands())
        # Without a compiler or Python's headers, this fails before Cython has spent its time.
        self.compiler.compile([staged(Path("probe.c"), "#include <Python.h>\n")], output_dir=self.build_temp)
        sources = translated()
        for each in self.extensions:
            each.sources = sources[each.name]
        super().build_extensions()


class Bundling(build_py):
    """Copies asp/ and instances/ to where tngasp/bundled.py looks in an installed package."""

    def run(self) -> None:
        super().run()
        for folder in () if self.editable_mode else ("asp", "instances"):
            shutil.rmtree(target := Path(self.build_lib, "tngasp", "_bundled", folder), ignore_errors=True)
            shutil.copytree(folder, target)


if __name__ == "__main__":
    flags = [] if sys.platform == "win32" else FLAGS
    setup(
        ext_modules=[Extension(module, [], extra_compile_args=flags) for module in HOT],
        cmdclass={"build_ext": AllOrNone, "build_py": Bundling},
    )
