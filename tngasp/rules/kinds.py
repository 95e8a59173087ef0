"""Which terms of a user's rules stand for vertices, edges, players or numbers.

A *slot* is an argument of a predicate, a place in a tuple, or the two sides of one = or !=. The vocabulary gives the
kind of its own slots, and a variable carries that kind to every other slot that it stands in.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence

from clingo import Symbol, SymbolType
from clingo.ast import AST, AggregateFunction, ASTType, ComparisonOperator

from tngasp.rules import syntax
from tngasp.rules.syntax import Statement
from tngasp.rules.vocabulary import EDGE, NUMBER, PLAY, PLAYER, RESOURCE, VERTEX, Vocabulary

EQUALITIES = (ComparisonOperator.Equal, ComparisonOperator.NotEqual)

_ARITHMETIC = "+"

Values = Mapping[str, Symbol | None]
"""Each constant's value, or None where it takes arithmetic to tell."""


class Kinds:
    """The terms of some statements by kind, each with the index of its statement.

    For `symmetry`, the places in tuples are slots too, and only slots carry a kind. Otherwise a variable also
    shares its kind with any that it is compared with by size, and is a number if it is computed with.
    """

    def __init__(self, statements: Sequence[Statement], vocabulary: Vocabulary, symmetry: bool = False) -> None:
        self.statements = statements
        self._given: dict[Hashable, str] = {_ARITHMETIC: NUMBER}
        self._given |= {(found, k): kind for found, kinds in vocabulary.items() for k, kind in enumerate(kinds)}
        self._filling: dict[Hashable, list[tuple[int, AST]]] = defaultdict(list)
        self._links: dict[Hashable, list[Hashable]] = defaultdict(list)
        for index, statement in enumerate(statements):
            for slot, pooled in _slots(index, statement, tuples=symmetry):
                for term in pooled.arguments if pooled.ast_type == ASTType.Pool else [pooled]:
                    self._filling[slot].append((index, term))
                    self._link(slot, index, term)
            for slot, term in () if symmetry else _operands(index, statement):
                self._link(slot, index, term)

    def _link(self, slot: Hashable, index: int, term: AST) -> None:
        if term.ast_type == ASTType.Variable and term.name != "_":
            self._links[slot].append((index, term.name))
            self._links[index, term.name].append(slot)

    def possibly(self, kind: str) -> list[tuple[int, AST]]:
        """The terms in the slots that a kind reaches."""
        return self._terms(self._reached(kind))

    def surely(self, kind: str) -> list[tuple[int, AST]]:
        """The terms in the slots that only this kind reaches. A user's own table may mix kinds in one argument."""
        others = {PLAYER, NUMBER} if kind == RESOURCE else {VERTEX, EDGE, PLAYER, NUMBER} - {kind}
        mixed = {slot for other in others for slot in self._reached(other)}
        return self._terms([slot for slot in self._reached(kind) if slot not in mixed])

    def _terms(self, slots: Sequence[Hashable]) -> list[tuple[int, AST]]:
        return sorted((entry for slot in slots for entry in self._filling[slot]), key=lambda entry: entry[0])

    def _reached(self, kind: str) -> list[Hashable]:
        reached = [slot for slot, given in self._given.items() if given == kind]
        seen = set(reached)
        for node in reached:
            for other in self._links[node]:
                if other not in seen and self._given.get(other, kind) == kind:
                    seen.add(other)
                    reached.append(other)
        return reached


def _slots(index: int, statement: Statement, tuples: bool) -> Iterator[tuple[Hashable, AST]]:
    for atom, signature in statement.atoms:
        yield from (((signature, k), term) for k, term in enumerate(atom.arguments))
    for number, (shape, node) in enumerate(statement.nodes):
        if shape == ASTType.Comparison and len(node.guards) == 1 and node.guards[0].comparison in EQUALITIES:
            yield from (((index, number), side) for side in (node.term, node.guards[0].term))
        elif tuples and shape == ASTType.Minimize:  # all objectives share one set of tuples
            yield from ((("#minimize", len(node.terms), k), term) for k, term in enumerate(node.terms))
        elif tuples and shape == ASTType.BodyAggregate:
            weighed = node.function != AggregateFunction.Count
            for terms in (list(element.terms) for element in node.elements):
                yield from (((index, number, len(terms), k), term) for k, term in enumerate(terms) if k or not weighed)


def _operands(index: int, statement: Statement) -> Iterator[tuple[Hashable, AST]]:
    for number, (shape, node) in enumerate(statement.nodes):
        if shape in (ASTType.BinaryOperation, ASTType.Interval):
            yield from ((_ARITHMETIC, side) for side in (node.left, node.right))
        elif shape == ASTType.Comparison:
            yield from (((index, number), side) for side in (node.term, *(guard.term for guard in node.guards)))


def value_of(term: AST, values: Values) -> Symbol | None:
    """What a plain number, string or name stands for."""
    symbol = syntax.constant(term)
    return symbol if symbol is None else values.get(str(symbol), symbol)


def named_players(statements: Sequence[Statement], vocabulary: Vocabulary, values: Values) -> set[int] | None:
    """The players, from 0, that the rules name by number, or None if they may tell any two apart.

    Renaming the other players keeps every rule's meaning if each slot for a player holds a number or a variable,
    and those variables stand nowhere else. What is only shown selects nothing.
    """
    selecting = [statement for statement in statements if not statement.shows]
    named = set()
    harmless: dict[int, Counter[str]] = defaultdict(Counter)
    for index, term in Kinds(selecting, vocabulary, symmetry=True).possibly(PLAYER):
        if term.ast_type == ASTType.Variable:
            harmless[index][term.name] += 1
        elif (value := value_of(term, values)) is not None and value.type == SymbolType.Number:
            named.add(value.number - 1)
        else:
            return None
    for index, counts in harmless.items():
        seen = Counter(node.name for shape, node in selecting[index].nodes if shape == ASTType.Variable)
        if any(seen[name] > count for name, count in counts.items() if name != "_"):
            return None
    return named


def followed(statements: Sequence[Statement], vocabulary: Vocabulary) -> set[str]:
    """The predicates of the play that some rule reads of a particular player, and not only of `_`."""
    atoms = (entry for statement in statements if not statement.shows for entry in statement.atoms)
    about_players = {signature for signature, kinds in PLAY.items() if signature in vocabulary and kinds[0] == PLAYER}
    return {signature[0] for atom, signature in atoms if signature in about_players and str(atom.arguments[0]) != "_"}
