"""Making a certificate, and verifying one. Verifying loads no oracle, and clingo only for a model."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TYPE_CHECKING, Any, Unpack

from tngasp import limits
from tngasp.errors import InputError, printable, quoted
from tngasp.files.certificates import (
    Certificate,
    OldCertificate,
    PerfectCertificate,
    Stored,
    certificate_from_json,
    certificate_text,
    load_certificate,
)
from tngasp.files.games import as_game
from tngasp.files.model_certificates import ModelCertificate
from tngasp.files.rules import RuleTexts, load_rules
from tngasp.files.text import PathLike, label
from tngasp.model.concepts import Concept
from tngasp.model.game import Game
from tngasp.model.ledger import ModelSource
from tngasp.model.play import Outcome, outcome_of
from tngasp.model.results import Result, VerifyResult
from tngasp.queries.running import Interrupted, Options, Phases, run
from tngasp.queries.session import R, Session
from tngasp.strategies import old_verifier, verifier
from tngasp.strategies.claims import true_outcome
from tngasp.strategies.credible.verifier import Verifier
from tngasp.strategies.differences import differences
from tngasp.strategies.profile import StrategyProfile
from tngasp.strategies.stored import Strategies

if TYPE_CHECKING:
    from tngasp.kernel.work import WorkCounter

SEARCH_SHARE = 0.75  # of a limit. The rest is for the certificate, which the best equilibrium so far also gets
CARRIED = "This certificate is for the game under the model that it carries, from {}, and not for the built-in game."
NOT_WRITTEN = "No certificate was written."

TrySaving = Callable[[Callable[[], None]], None]  # calls what saves a file, and deals with its failure
Progress = Callable[[Any, int], None] | None


@dataclass(frozen=True, kw_only=True)
class CertifyResult(Result):
    """Strategies that have passed the verifier, or None if a limit came first."""

    profile: StrategyProfile | None = field(default=None, metadata={"json": False})


def certify(
    outcome: Outcome, *, time_limit: float | None = None, progress: Progress = None, perfect: bool = False
) -> CertifyResult:
    """The strategies that hold up an equilibrium's outcome, or a `perfect` one's. Any other is an InputError."""
    if not isinstance(outcome, Outcome):
        raise InputError(f"certify needs an outcome, such as nash(game).outcome, not {quoted(outcome)}")
    if not outcome.ledger:
        outcome = outcome_of(outcome.game, [(group.count, group.route) for group in outcome.play])
    question = partial(_ask_certify, outcome, perfect)
    return run(question, CertifyResult(), outcome.game, {"time_limit": time_limit, "progress": progress})


def certified(
    query: Callable[..., R],
    paths: Mapping[str, PathLike],
    perfect: bool,
    try_saving: TrySaving,
    game: Game,
    **options: Unpack[Options],
) -> R:
    """Put a query, and write the certificates of some of its plays, to `paths` by the plays' names.

    If a limit comes before one is written, the result says so and is not proved.
    """
    phases, result, missing = Phases(options, SEARCH_SHARE), None, dict(paths)

    def with_note(found: R, status: str) -> R:
        names = " or ".join(label(path) for path in missing.values())
        note = NOT_WRITTEN if len(missing) == len(paths) else f"No certificate was written to {names}."
        return replace(found, status=status, notes=tuple(dict.fromkeys((*found.notes, note))))

    try:
        result = query(game, **phases.first())
        for name, outcome in ((name, result.plays[name]) for name in paths if name in result.plays):
            made = run(partial(_ask_certify, outcome, perfect), CertifyResult(), outcome.game, phases.second())
            result = replace(result, notes=tuple(dict.fromkeys((*result.notes, *made.notes))))
            if made.profile is None:
                result = replace(result, status="unknown")
            else:
                try_saving(partial(made.profile.save, missing.pop(name)))
    except Interrupted as interruption:
        found = result or interruption.result
        raise Interrupted(with_note(found, "unknown" if result else found.status)) from None
    return with_note(result, result.status) if missing else result


def _ask_certify(outcome: Outcome, perfect: bool, session: Session[CertifyResult]) -> None:
    certificate = verified(outcome, session.work, perfect)
    result = CertifyResult(status="proved", profile=StrategyProfile(certificate))
    session.so_far = lambda: result


def verified(outcome: Outcome, work: "WorkCounter", perfect: bool = False) -> Stored:
    """An equilibrium's certificate, once it has passed the verifier."""
    certificate = _certificate_of(outcome, work, perfect)
    if len(certificate_text(certificate).encode()) > limits.FILE_BYTES:
        raise limits.SearchLimitError(f"the certificate's size is over the limit of {limits.FILE_BYTES >> 20} MiB")
    verdict = _verdict(outcome.ledger.model.game if outcome.ledger else outcome.game, certificate, bool(outcome.ledger))
    assert verdict.holds, f"the verifier refuses the oracle's strategies: {verdict.reason}"
    return certificate


def _certificate_of(outcome: Outcome, work: "WorkCounter", perfect: bool) -> Stored:
    if outcome.ledger:
        from tngasp.states.reading import replayed
        from tngasp.states.screening import graph_under
        from tngasp.strategies.modelled.certifying import model_certificate

        graph = graph_under(outcome.ledger.model, outcome.game, work)
        return model_certificate(replayed(graph, outcome.given), perfect)
    from tngasp.strategies.certifying import certificate_of
    from tngasp.strategies.credible.certifying import perfect_certificate_of

    return (perfect_certificate_of if perfect else certificate_of)(outcome, work)


def verify(
    game: Game | PathLike,
    certificate: StrategyProfile | PathLike | Mapping[str, Any],
    *,
    allow_changes: bool = False,
    time_limit: float | None = None,
    model: PathLike | None = None,
    consts: Mapping[str, object] | None = None,
) -> VerifyResult:
    """Whether a profile, its file or its JSON is a Nash equilibrium of the game. An unreadable one is an InputError.

    With `allow_changes`, it may be for the game after tolls and closed or barred edges, and the result lists them.
    It holds under the model that it carries, if any. Give a `model` to require that one, with its defaults or `consts`.
    """
    game = as_game(game)
    if consts and model is None:
        raise InputError("constants are those of the model that the certificate must carry, so give that model too")

    def read() -> tuple[Stored, bool, RuleTexts]:
        if isinstance(certificate, StrategyProfile):
            stored = certificate._certificate
        elif isinstance(certificate, str | os.PathLike):
            stored = load_certificate(certificate)
        else:
            stored = certificate_from_json(certificate)
        return stored, allow_changes, load_rules(constants=consts, model=model)

    return run(_ask_verify, VerifyResult(), game, {"time_limit": time_limit}, read)


def _ask_verify(certificate: Stored, allow_changes: bool, wanted: RuleTexts, session: Session[VerifyResult]) -> None:
    carried = certificate.model if isinstance(certificate, ModelCertificate) else None
    if reason := _other_model(carried, wanted):
        result = VerifyResult(status="proved", holds=False, reason=reason)
    else:
        result = _verdict(session.game, certificate, allow_changes)
    if carried:
        constants = "".join(f"#const {name} = {term}. [override]\n" for name, term in carried.constants.items())
        result = replace(result, model=constants + carried.text)
        session.notes.append(CARRIED.format(printable(f"{carried.name} with {_constants_text(carried)}")))
    session.so_far = lambda: result


def _other_model(carried: ModelSource | None, wanted: RuleTexts) -> str | None:
    """How a certificate's model is not the one that is required, if any is."""
    if wanted.model is None:
        return None
    if carried is None:
        return f"it carries no model, and not {wanted.model.name}" if wanted.model.text.strip() else None
    if carried.text.strip() != wanted.model.text.strip():
        return f"it carries another model than {wanted.model.name}"
    from tngasp.rules.model import has_constants

    if not has_constants(carried, wanted.constants):
        return f"it carries {wanted.model.name} with {_constants_text(carried)}. Give the same constants with --const"
    return None


def _constants_text(model: ModelSource) -> str:
    return ", ".join(f"{name}={term}" for name, term in model.constants.items()) or "its defaults"


def _verdict(game: Game, certificate: Stored, allow_changes: bool) -> VerifyResult:
    refused = VerifyResult(status="proved", holds=False)
    if isinstance(certificate, ModelCertificate):
        from tngasp.states.screening import graph_under
        from tngasp.strategies.modelled.verifier import model_differences, proved_concept, stable_outcome

        graph = graph_under(certificate.model, certificate.game)
        every = model_differences(game, certificate, sum(graph.modelled.sizes))
        stable, concept_of = partial(stable_outcome, graph, certificate), partial(proved_concept, graph, certificate)
    else:
        every = differences(game, certificate.game)
        stable, concept_of = partial(_stable_outcome, certificate, game), partial(_proved_concept, certificate)
    found = sorted(every, key=lambda difference: difference.change)
    if found and not (allow_changes and found[0].change):
        hint = ". If your rules made such changes, verify it with --allow-changes" * found[0].change
        hint += ". If it was made with --set, give the same values" if game.parameters else ""
        return replace(refused, reason=f"it is for a different game, in which {found[0].text}{hint}")
    changes = tuple(difference.text for difference in found)
    try:
        outcome = stable()
    except limits.SearchLimitError:
        raise
    except InputError as error:
        return replace(refused, reason=str(error).rstrip("."), changes=changes)
    concept = concept_of()
    perfect = concept is Concept.PERFECT
    return replace(refused, holds=True, outcome=outcome, changes=changes, perfect=perfect, concept=concept.value)


def _proved_concept(certificate: Certificate | OldCertificate | PerfectCertificate) -> Concept:
    """With no punishment, the others keep to their routes whatever a player does."""
    if isinstance(certificate, PerfectCertificate):
        return Concept.PERFECT
    return Concept.NASH if any(certificate.punishments.values()) else Concept.BLIND


def _stable_outcome(certificate: Certificate | OldCertificate | PerfectCertificate, game: Game) -> Outcome:
    if any(differences(game, certificate.game)):  # they are changes that are allowed
        game = certificate.game
    elif certificate.game.refund_tolls:
        game = game.replace(refund_tolls=True)
    if isinstance(certificate, PerfectCertificate):
        Verifier(certificate).verify()  # its steps are numbered by the order of its own game's edges
        return true_outcome(replace(certificate, game=game))
    certificate = replace(certificate, game=game)
    if isinstance(certificate, OldCertificate):
        old_verifier.require_stable(old := old_verifier.OldStrategies(certificate))
        return old.outcome
    verifier.require_stable(strategies := Strategies(certificate))
    return strategies.outcome
