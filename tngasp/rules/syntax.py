"""Questions about, and rewrites of, single statements of a user's rules."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping

import clingo
from clingo import ast
from clingo.ast import AST, ASTType
from clingo.ast import ComparisonOperator as Operator

from tngasp.errors import InputError
from tngasp.rules.messages import PREFIX

Signature = tuple[str, int]

BELOW = 2**30  # users' objectives rank this far below the query's own

_LEAVES = (ASTType.SymbolicTerm, ASTType.Variable)


class Statement:
    """A statement with what is in it, listed once, since each look into clingo's tree is slow."""

    def __init__(self, tree: AST) -> None:
        self.tree, self.shape = tree, tree.ast_type
        self.nodes = list(_nodes(tree))
        self.atoms = list(_atoms(self.nodes))
        self.shows = self.shape in (ASTType.ShowSignature, ASTType.ShowTerm)
        self.mentioned = {signature for _, signature in self.atoms}
        if self.shape == ASTType.ShowSignature:
            self.mentioned.add((tree.name, tree.arity))
        self.head_atoms = self._heads()
        heads = Counter(found for _, found in self.head_atoms)
        self.defined = set(heads)
        self.read = (self.mentioned - self.defined) | set(Counter(found for _, found in self.atoms) - heads)

    def _heads(self) -> list[tuple[AST, Signature]]:
        """Each atom that the statement can make true."""
        if self.shape == ASTType.External:
            heads = [self.tree.atom]
        elif self.shape == ASTType.Rule:
            head = self.tree.head
            literals = [head]
            if head.ast_type != ASTType.Literal:
                aggregate = head.ast_type == ASTType.HeadAggregate
                literals = [(element.condition if aggregate else element).literal for element in head.elements]
            heads = [literal.atom for literal in literals if literal.sign == ast.Sign.NoSign]
        else:
            heads = []
        return list(_atoms((head.ast_type, head) for head in heads))

    def private(self) -> AST:
        """The tree with its predicates prefixed, its objective ranked below ours, and what it shows wrapped."""
        if self.shape == ASTType.ShowSignature:
            return Statement(_as_show_term(self.tree)).private()
        for atom, (name, _) in self.atoms:
            atom.name = PREFIX + name
        tree = self.tree
        if self.shape == ASTType.ShowTerm:
            return tree.update(term=ast.Function(tree.location, "shown", [tree.term], False))
        if self.shape == ASTType.Minimize:
            below = ast.SymbolicTerm(tree.location, clingo.Number(BELOW))
            # The remainder keeps even a computed priority that is out of range below ours.
            within = ast.BinaryOperation(tree.location, ast.BinaryOperator.Modulo, tree.priority, below)
            return tree.update(priority=ast.BinaryOperation(tree.location, ast.BinaryOperator.Minus, within, below))
        return tree


def _nodes(root: AST) -> Iterator[tuple[ASTType, AST]]:
    pending = [root]
    while pending:
        node = pending.pop()
        yield (shape := node.ast_type), node
        for key in () if shape in _LEAVES else node.child_keys:
            child = getattr(node, key)
            pending += [] if child is None else [child] if isinstance(child, AST) else child


def _atoms(nodes: Iterable[tuple[ASTType, AST]]) -> Iterator[tuple[AST, Signature]]:
    """The atoms among some nodes, as function terms, with pools opened and classical negation looked through."""
    pending = [node.symbol for shape, node in nodes if shape == ASTType.SymbolicAtom]
    while pending:
        term = pending.pop()
        if term.ast_type == ASTType.Function:
            yield term, (term.name, len(term.arguments))
        else:
            pending += term.arguments if term.ast_type == ASTType.Pool else [term.argument]


def signatures(tree: AST) -> set[Signature]:
    """The predicates in any part of a statement."""
    return {signature for _, signature in _atoms(_nodes(tree))}


def substituted(tree: AST, constants: Mapping[str, AST], place: str) -> AST:
    """A tree with the terms of some constants in place of their names."""

    class Substitution(ast.Transformer):
        def visit_SymbolicTerm(self, term: AST, inside: tuple[str, ...] = ()) -> AST:
            if (name := str(term)) not in constants:
                return term
            if name in inside:
                raise InputError(f"{place}: the constant {name} is defined by itself")
            return self.visit(constants[name], inside=(*inside, name))

    return Substitution().visit(tree) if constants else tree


def may_match(term: AST, value: clingo.Symbol) -> bool:
    """Whether a term may stand for a value, as far as its outermost symbol tells."""
    if term.ast_type == ASTType.Function:
        return value.match(term.name, len(term.arguments))
    return constant(term) is None or constant(term) == value


def constant(term: AST) -> clingo.Symbol | None:
    """The value of a term that is a plain number, string or name."""
    return term.symbol if term.ast_type == ASTType.SymbolicTerm else None


def asserted(literal: AST, shape: ASTType) -> AST | None:
    """The atom of a literal without negation, if it has this shape."""
    plain = literal.ast_type == ASTType.Literal and literal.sign == ast.Sign.NoSign
    return literal.atom if plain and literal.atom.ast_type == shape else None


def orderings(comparison: AST) -> Iterator[tuple[AST, AST, bool]]:
    """The lesser side, the greater side and the strictness of each <, <=, > or >= in a chain of comparisons."""
    left = comparison.term
    for guard in comparison.guards:
        if guard.comparison in (Operator.LessThan, Operator.LessEqual):
            yield left, guard.term, guard.comparison == Operator.LessThan
        elif guard.comparison in (Operator.GreaterThan, Operator.GreaterEqual):
            yield guard.term, left, guard.comparison == Operator.GreaterThan
        left = guard.term


def unused_part(place: ast.Location) -> AST:
    """The start of a part that is never grounded. clingo still checks that its statements are safe."""
    return ast.Program(place, "unused", [])


def as_rank(minimize: AST) -> AST:
    """An element of an objective, as a statement that shows rank(Priority,Weight,Tuple)."""
    place = minimize.location
    arguments = [minimize.priority, minimize.weight, ast.Function(place, "", minimize.terms, False)]
    return ast.ShowTerm(place, ast.Function(place, "rank", arguments, False), minimize.body)


def _as_show_term(statement: AST) -> AST:
    place = statement.location

    def term() -> AST:
        atom = ast.Function(place, statement.name, [ast.Variable(place, f"X{k}") for k in range(statement.arity)], 0)
        return atom if statement.positive else ast.UnaryOperation(place, ast.UnaryOperator.Minus, atom)

    return ast.ShowTerm(place, term(), [ast.Literal(place, ast.Sign.NoSign, ast.SymbolicAtom(term()))])
