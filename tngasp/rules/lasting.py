"""The part of a user's rules that bans single atoms of the play, and goes on banning them at all later dates.

A rule is kept if the play enters it through one positive atom, and its date or cost is only handed on to the head, or
required to be large. The kept rules derive no more than all of them do, and derive no less from a later date or a
higher cost. So an atom that they refuse is in no allowed play, and nor is any later or dearer one.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence

from clingo.ast import AST, ASTType

from tngasp.rules import syntax
from tngasp.rules.syntax import Signature, Statement

Slot = tuple[Signature, int]

RISING = {(("at", 3), 2), (("load", 3), 2), (("traffic", 3), 2), (("arrives", 2), 1), (("cost", 2), 1)}


def lasting(statements: Sequence[Statement], dynamic: Collection[Signature]) -> list[Statement]:
    """The kept rules. `dynamic` has the predicates that depend on the play."""
    linear = [(each, atom) for each in statements if (atom := _only_atom(each, dynamic)) is not None]
    rising = set(RISING)
    while grown := {slot for each, atom in linear for slot in _handed_on(each, _rising(atom, rising))} - rising:
        rising |= grown
    return [each for each, atom in linear if _only_rises(each, _rising(atom, rising))]


def _plain_atom(literal: AST) -> AST | None:
    atom = syntax.asserted(literal, ASTType.SymbolicAtom)
    return atom.symbol if atom is not None and atom.symbol.ast_type == ASTType.Function else None


def _only_atom(statement: Statement, dynamic: Collection[Signature]) -> AST | None:
    """The one atom by which a constraint, or a rule with a plain head, depends on the play."""
    if statement.shape != ASTType.Rule:
        return None
    head = statement.tree.head
    forbids = head.ast_type == ASTType.Literal and head.atom.ast_type == ASTType.BooleanConstant
    reading = [literal for literal in statement.tree.body if not Statement(literal).mentioned.isdisjoint(dynamic)]
    return _plain_atom(reading[0]) if len(reading) == 1 and (forbids or _plain_atom(head) is not None) else None


def _rising(atom: AST, slots: Collection[Slot]) -> list[AST]:
    return [term for k, term in enumerate(atom.arguments) if ((atom.name, len(atom.arguments)), k) in slots]


def _handed_on(statement: Statement, terms: Sequence[AST]) -> Iterator[Slot]:
    if (head := _plain_atom(statement.tree.head)) is not None:
        yield from (((head.name, len(head.arguments)), k) for k, term in enumerate(head.arguments) if term in terms)


def _only_rises(statement: Statement, terms: Sequence[AST]) -> bool:
    """Whether the terms are distinct variables, and stand elsewhere only in the head or on a comparison's high side."""
    if any(term.ast_type != ASTType.Variable for term in terms):
        return False
    names = [term.name for term in terms if term.name != "_"]
    head = _plain_atom(statement.tree.head)
    harmless = [] if head is None else list(head.arguments)
    for literal in statement.tree.body:
        if (comparison := syntax.asserted(literal, ASTType.Comparison)) is not None and len(comparison.guards) == 1:
            harmless += [high for _, high, _ in syntax.orderings(comparison)]
    allowed = Counter(term.name for term in harmless if term.ast_type == ASTType.Variable)
    seen = Counter(node.name for shape, node in statement.nodes if shape == ASTType.Variable)
    return all(seen[name] == allowed[name] + 1 for name in names)
