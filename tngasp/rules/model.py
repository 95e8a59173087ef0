"""A user's model: parsing it, checking it, and giving its atoms the dates that asp/model/vocabulary.lp expects."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, replace

from clingo import Symbol, SymbolType, ast
from clingo.ast import AST, ASTType

from tngasp.errors import InputError, quoted
from tngasp.files.rules import RuleTexts, Text
from tngasp.model.game import Game
from tngasp.model.ledger import ModelSource
from tngasp.rules import slips, syntax
from tngasp.rules.kinds import Kinds, named_players
from tngasp.rules.messages import MODEL_PREFIX
from tngasp.rules.rows import GAME_ROW, Rows, unstratified
from tngasp.rules.source import Sources
from tngasp.rules.syntax import Signature, Statement
from tngasp.rules.user import Rules, constant_of, kept
from tngasp.rules.vocabulary import MODEL, MODEL_OUTPUTS, term_of

_REFUSED = {
    ASTType.Minimize: "a model has no objective. To change the welfare, define social(N,Why).",
    ASTType.External: "#external is refused in a model. To keep something from tick to tick, define next(F).",
    ASTType.Edge: "#edge is refused in a model",
}


@dataclass(frozen=True, eq=False)
class ModelRule:
    """A rule as clingo gets it, with its row, its file and line, and its head atoms as they were written."""

    tree: AST
    row: int
    place: str
    heads: Sequence[tuple[Signature, Sequence[AST]]]
    doubtful: bool  # whether it might leave a tick with no answer set, or with several


@dataclass(frozen=True, eq=False)
class Model:
    """`uses` has the predicates of the vocabulary that it mentions, and `named` is as for Rules."""

    source: ModelSource
    sources: Sources
    rules: Sequence[ModelRule]
    uses: set[Signature]
    named: set[int] | None
    warnings: list[str]

    def defines(self, name: str) -> bool:
        return any(head[0] == name and head in MODEL_OUTPUTS for rule in self.rules for head, _ in rule.heads)

    def only(self, rules: Sequence[ModelRule]) -> "Model":
        return replace(self, rules=rules)

    def up_to(self, row: int) -> "Model":
        return self.only([rule for rule in self.rules if rule.row <= row])

    def place_of(self, name: str, *arguments: Symbol) -> str:
        """The file and the lines of the rules that may have given an atom."""
        places = dict.fromkeys(
            rule.place
            for rule in self.rules
            for head, terms in rule.heads
            if head[0] == name and head in MODEL_OUTPUTS and all(map(syntax.may_match, terms, arguments))
        )
        return " or ".join(places) or self.source.name


def model_of(game: Game, texts: RuleTexts, rules: Rules) -> Model | None:
    """The model of a query, if it has one. A constant of the rules holds in it too, unless it has its own default."""
    if texts.model is None:
        return None
    given = {name: str(constant_of(name, value)) for name, value in texts.constants.items()}
    return read_model(ModelSource(texts.model.name, texts.model.text, game, given), rules.sources, rules.defaults)


def read_model(source: ModelSource, sources: Sources | None = None, inherited: Mapping[str, str] = {}) -> Model:
    sources = sources or Sources()
    every = [each for each in map(Statement, sources.parse(Text(source.name, source.text))) if kept(each, sources)]
    for statement in every:
        if reason := _REFUSED.get(statement.shape):
            raise InputError(f"{sources.of(statement.tree)}: {reason}")
    statements = [each for each in every if each.shape == ASTType.Rule]
    own = {each.tree.name: each.tree.value for each in every if each.shape == ASTType.Definition}
    outer = {name: term for name, term in inherited.items() if name not in own} | dict(source.constants)
    terms = own | _parsed(outer, sources)
    values = {name: None if str(term) in terms else syntax.constant(term) for name, term in terms.items()}
    rows, doubtful = Rows(statements, sources), unstratified(statements)
    _require_settled(statements, sources)

    warnings = slips.listed(_slips(source.game, statements, values), statements, sources)
    warnings += [f"{sources.of(each.tree)}: warning: #show has no effect in a model." for each in every if each.shows]
    for name, value in values.items():  # _slips has spelt the names of vertices as the game does
        if value is not None:
            terms[name] = ast.SymbolicTerm(terms[name].location, value)
    uses = {found for statement in statements for found in statement.mentioned & MODEL.keys()}
    named = _named(statements, values)
    rules = [_loaded(each, rows, terms, sources, each in doubtful) for each in statements]
    source = replace(source, constants={name: str(terms[name]) for name in outer})
    return Model(source, sources, rules, uses, named, warnings)


def _parsed(constants: Mapping[str, str], sources: Sources) -> dict[str, AST]:
    found = {}
    for name, term in constants.items():
        _, *trees = sources.parse(Text(f"the constant {quoted(name)}", f"#const {name} = {term}."))
        if [tree.ast_type for tree in trees] != [ASTType.Definition] or not kept(Statement(trees[0]), sources):
            raise InputError(f"the constant {quoted(name)} is {quoted(term)}, which is not a term")
        found[name] = trees[0].value
    return found


def _require_settled(statements: Sequence[Statement], sources: Sources) -> None:
    if not any(("settled", 1) in statement.defined for statement in statements):
        for statement in statements:
            if ("date", 1) in statement.mentioned:
                raise InputError(
                    f"{sources.of(statement.tree)}: the model reads date/1, so it must give settled(D): "
                    "a date from which it need not tell dates apart."
                )


def _slips(game: Game, statements: Sequence[Statement], values: dict[str, Symbol | None]) -> Iterator[slips.Slip]:
    kinds = Kinds(statements, MODEL)
    yield from slips.settle_names(game, kinds, values)
    yield from slips.variable_slips(game, kinds)
    yield from slips.predicate_slips(statements, MODEL, MODEL_OUTPUTS)
    yield from slips.number_slips(game, kinds, values)
    yield from slips.division_slips(kinds, values, "Multiply all of the game's amounts by a common factor.")
    defined = {head for statement in statements for head in statement.defined}
    scaled = game.scale == 1 or any(re.search(r"\b(scale|units)\(", str(statement.tree)) for statement in statements)
    names = Counter([*map(quoted, game.vertices), *(term_of(edge) for edge in game.edges if edge.weight)])
    shared = next((name for name, count in names.items() if count > 1), None)
    for index, statement in enumerate(statements):
        if ("holds", 1) in statement.read and not defined & {("next", 1), ("initially", 1)}:
            yield index, "nothing defines next/1 or initially/1, so holds/1 never holds."
        if ("weight", 3) in statement.read and not scaled:
            yield (
                index,
                f"weight/3 counts in units of 1/{game.scale} in this game. To charge W of those, write units(W).",
            )
        if shared and statement.read & {("uses", 2), ("load", 2)}:
            yield index, f"several resources have the name {shared}, and the model cannot tell them apart."


def _named(statements: Sequence[Statement], values: Mapping[str, Symbol | None]) -> set[int] | None:
    """As `named_players`, with each remembered term such as left(P,N) read as an atom of its own."""
    flat: list[AST] = []
    for statement in statements:
        copy = Statement(deepcopy(statement.tree))
        for atom, signature in copy.atoms:
            if signature in (("holds", 1), ("next", 1), ("initially", 1)):
                term = atom.arguments[0]
                if term.ast_type == ASTType.Function:
                    atom.name, atom.arguments = f"#{term.name}", list(term.arguments)
                elif (value := syntax.constant(term)) is None or value.type == SymbolType.Number:
                    return None
        flat.append(copy.tree)
    open_reasons = {signature: kinds.removesuffix("W") for signature, kinds in MODEL.items()}  # a Why may be a player
    return named_players(list(map(Statement, flat)), open_reasons, values)


def _loaded(statement: Statement, rows: Rows, terms: Mapping[str, AST], sources: Sources, doubtful: bool) -> ModelRule:
    """A rule with its constants replaced and its predicates prefixed. If it can change, it holds at each live date."""
    place, row, where = sources.of(statement.tree), rows.of_statement(statement), statement.tree.location
    statement = Statement(deepcopy(syntax.substituted(statement.tree, terms, place)))
    heads = [(found, list(atom.arguments)) for atom, found in statement.head_atoms]
    taken = {node.name for shape, node in statement.nodes if shape == ASTType.Variable}
    date = ast.Variable(where, "Date" + "'" * max(map(len, taken), default=0) if "Date" in taken else "Date")
    for atom, signature in statement.atoms:
        # A date adds an argument, so the model's own predicates carry their arity, and can meet no other.
        atom.name = MODEL_PREFIX + ("{}" if signature in MODEL else "{}'{}").format(*signature)
        if rows.of(signature) != GAME_ROW:
            atom.arguments.append(date)
    if row != GAME_ROW:
        live = ast.SymbolicAtom(ast.Function(where, "live", [date], False))
        statement.tree.body.append(ast.Literal(where, ast.Sign.NoSign, live))
    return ModelRule(statement.tree, row, place, heads, doubtful)
