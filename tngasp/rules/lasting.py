"""The part of a user's rules that bans single atoms of the play, and goes on banning them at all later dates.

A rule is kept if the play enters it through one positive atom, and its date or cost is only handed on to the head, or
required to be large. The kept rules derive no more than all of them do, and derive no less from a later date or a
higher cost. So an atom that they refuse is in no allowed play, and nor is any later or dearer one.

A constraint that demands an atom of the play is kept as a rule for demanded/1, which asp/speed/bans.lp reads.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence

from clingo import ast
from clingo.ast import AST, ASTType

from tngasp.rules import syntax
from tngasp.rules.syntax import Signature, Statement

Slot = tuple[Signature, int]

RISING = {(("at", 3), 2), (("load", 3), 2), (("traffic", 3), 2), (("arrives", 2), 1), (("cost", 2), 1)}


def lasting(statements: Sequence[Statement], dynamic: Collection[Signature]) -> list[AST]:
    """The kept rules, which share their atoms with the statements. `dynamic` is what depends on the play."""
    literals = [(each, literal) for each in statements if (literal := _only_literal(each, dynamic)) is not None]
    linear = [(each, atom) for each, literal in literals if (atom := _plain_atom(literal)) is not None]
    rising = set(RISING)
    while grown := {slot for each, atom in linear for slot in _handed_on(each, _rising(atom, rising))} - rising:
        rising |= grown
    definitions = Counter(head for statement in statements for head in statement.defined)
    sole = [(each, atom) for each, atom in linear if [definitions[head] for head in each.defined] == [1]]
    return [
        *(each.tree for each, atom in linear if _only_rises(each, _rising(atom, rising))),
        *(rule for statement in statements for rule in _demands(statement, dynamic)),
        *(rule for each, atom in sole for rule in _deadlines(each, atom)),
    ]


def _demanded(term: AST) -> AST:
    atom = ast.SymbolicAtom(ast.Function(term.location, "demanded", [term], False))
    return ast.Literal(term.location, ast.Sign.NoSign, atom)


def _demands(statement: Statement, dynamic: Collection[Signature]) -> Iterator[AST]:
    """From `:- Body, not Atom.`, where only the atom depends on the play, `demanded(Atom) :- Body.`"""
    if (literal := _only_literal(statement, dynamic)) is None or statement.defined:
        return
    head = statement.tree.head
    if head.sign != ast.Sign.NoSign or head.atom.value or literal.ast_type != ASTType.Literal:
        return
    atom = _plain_atom(literal.update(sign=ast.Sign.NoSign)) if literal.sign == ast.Sign.Negation else None
    if atom is not None and "_" not in _variables(atom):
        yield ast.Rule(atom.location, _demanded(atom), [each for each in statement.tree.body if each != literal])


def _deadlines(statement: Statement, atom: AST) -> Iterator[AST]:
    """Where `Head :- arrives(P,T), T <= D.` alone defines its head, to demand that is to demand by(P,D)."""
    head, body = _plain_atom(statement.tree.head), statement.tree.body
    tests = [test for each in body if (test := syntax.asserted(each, ASTType.Comparison)) is not None]
    if head is None or (atom.name, len(atom.arguments), len(body), len(tests)) != ("arrives", 2, 2, 1):
        return
    player, date = atom.arguments
    plain = all(term.ast_type in (ASTType.Variable, ASTType.SymbolicTerm) for term in head.arguments)
    single = not any(shape in (ASTType.Interval, ASTType.Pool) for shape, _ in statement.nodes)
    for low, high, strict in syntax.orderings(tests[0]) if plain and single else ():
        if low == date and {*_variables(player), *_variables(high)} <= _variables(head).keys():
            deadline = ast.Function(atom.location, "before" if strict else "by", [player, high], False)
            yield ast.Rule(atom.location, _demanded(deadline), [_demanded(head)])


def _variables(tree: AST) -> Counter[str]:
    return Counter(node.name for shape, node in Statement(tree).nodes if shape == ASTType.Variable)


def _plain_atom(literal: AST) -> AST | None:
    atom = syntax.asserted(literal, ASTType.SymbolicAtom)
    return atom.symbol if atom is not None and atom.symbol.ast_type == ASTType.Function else None


def _only_literal(statement: Statement, dynamic: Collection[Signature]) -> AST | None:
    """The one literal by which a constraint, or a rule with a plain head, depends on the play."""
    if statement.shape != ASTType.Rule:
        return None
    head = statement.tree.head
    forbids = head.ast_type == ASTType.Literal and head.atom.ast_type == ASTType.BooleanConstant
    reading = [literal for literal in statement.tree.body if not Statement(literal).mentioned.isdisjoint(dynamic)]
    return reading[0] if len(reading) == 1 and (forbids or _plain_atom(head) is not None) else None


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
    seen = _variables(statement.tree)
    return all(seen[name] == allowed[name] + 1 for name in names)
