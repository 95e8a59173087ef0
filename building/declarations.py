"""The C types of the compiled modules.

The hot modules are plain typed Python. Cython's pure Python mode reads C types from a .pxd file beside each, and
`Declarations` writes that file from the annotations, so that no signature is stated twice.
"""

import ast
import runpy
from collections.abc import Iterator, Mapping
from pathlib import Path

C_TYPES = {"int": "long long", "float": "double", "bool": "bint"}
POINTER, MEMORY_VIEW = "long long*", "long long[::1]"


def source_of(module: str, suffix: str = ".py") -> Path:
    return Path(*module.split(".")).with_suffix(suffix)


def _type_shown_by(value: ast.expr, parameters: Mapping[str, ast.expr | None]) -> ast.expr | None:
    match value:
        case ast.Constant(value=constant):
            return ast.Name(type(constant).__name__)
        case ast.Name(id=name):
            return parameters[name]
        case ast.Call(func=ast.Name() as constructor):
            return constructor
        case ast.Call(func=ast.Attribute(value=ast.Attribute(attr="memory"))):
            return ast.Name("Cells")
    raise TypeError(f"line {value.lineno}: the field that is set to {ast.unparse(value)} needs an annotation")


class Declarations:
    """The .pxd files of some modules, which may use each other's classes."""

    def __init__(self, modules: list[str], checked: bool) -> None:
        self.cells = MEMORY_VIEW if checked else POINTER
        self.trees = {module: ast.parse(source_of(module).read_text(encoding="utf-8")) for module in modules}
        self.classes = {n.name: n for tree in self.trees.values() for n in tree.body if isinstance(n, ast.ClassDef)}
        self.tuned = runpy.run_path(str(source_of("tngasp.tuning")))

    def c_type(self, annotation: ast.expr | None) -> str:
        name = ast.unparse(annotation).strip("'").removesuffix(" | None").split("[")[0] if annotation else ""
        if name == "Cells":
            return self.cells
        return C_TYPES.get(name, name if name in self.classes or name in ("list", "dict") else "object")

    def function(self, node: ast.FunctionDef) -> Iterator[str]:
        """A function's declaration. One with a closure stays Python's, and one with a buffer is for C only."""
        inside = list(ast.walk(node))
        if node.name.startswith("__") or any(isinstance(n, ast.Lambda | ast.GeneratorExp | ast.Yield) for n in inside):
            return
        named = [(n.target, n.annotation) for n in inside if isinstance(n, ast.AnnAssign)]
        if local := [
            f"{name.id}={kind}" for name, a in named if isinstance(name, ast.Name) and (kind := self.c_type(a))
        ]:
            yield f"@cython.locals({', '.join(local).replace('long long', 'cython.longlong')})"
        arguments = ", ".join(f"{self.c_type(each.annotation)} {each.arg}" for each in node.args.args).replace(
            "object self", "self"
        )
        signature = f"{self.c_type(node.returns)} {node.name}({arguments})"
        yield f"{'cdef' if node.name.startswith('_') or self.cells in signature else 'cpdef'} {signature}"

    def extension_type(self, node: ast.ClassDef) -> Iterator[str]:
        if not node.bases and not any(node.name in map(ast.unparse, other.bases) for other in self.classes.values()):
            yield "@cython.final"
        yield f"cdef class {node.name}({', '.join(map(ast.unparse, node.bases))}):".replace("()", "")
        for name, annotation in self.fields(node):
            kind = self.c_type(annotation)
            yield f"    cdef {'' if kind == self.cells else 'public '}{kind} {name}"
        for member in node.body:
            if isinstance(member, ast.FunctionDef):
                yield from (f"    {line}" for line in self.function(member))

    def fields(self, node: ast.ClassDef) -> Iterator[tuple[str, ast.expr | None]]:
        """Each field has a line of its own in `__init__`. It needs no annotation if its value shows its type."""
        for init in (each for each in node.body if isinstance(each, ast.FunctionDef) and each.name == "__init__"):
            parameters = {each.arg: each.annotation for each in init.args.args}
            for line in init.body:
                match line:
                    case ast.AnnAssign(target=ast.Attribute(attr=name), annotation=annotation):
                        yield name, annotation
                    case ast.Assign(targets=[ast.Attribute(value=ast.Name(), attr=name)], value=value):
                        yield name, _type_shown_by(value, parameters)

    def of(self, module: str) -> Iterator[str]:
        """A module's .pxd file. Names in capitals are constants, which Python cannot import from a compiled module."""
        yield "cimport cython"
        for node in self.trees[module].body:
            if isinstance(node, ast.ImportFrom):
                for name in (alias.name for alias in node.names):
                    if name.isupper():
                        yield f"cdef {'double' if isinstance(self.tuned.get(name), float) else 'long long'} {name}"
                    elif node.module in self.trees and name != "Cells":
                        yield f"from {node.module} cimport {name}"
            elif isinstance(node, ast.Assign) and (name := ast.unparse(node.targets[0])).isupper():
                yield f"cdef {'double' if isinstance(getattr(node.value, 'value', 0), float) else 'long long'} {name}"
            elif isinstance(node, ast.ClassDef):
                yield from self.extension_type(node)
            elif isinstance(node, ast.FunctionDef):
                yield from self.function(node)
