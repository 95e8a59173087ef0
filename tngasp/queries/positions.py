"""The questions about one position or one play, which need the oracle and no search."""

from collections.abc import Sequence
from dataclasses import replace

from tngasp.errors import located
from tngasp.model.network import NEVER
from tngasp.model.play import Outcome, outcome_of
from tngasp.model.results import Bounds, CheckResult, Deviation, LowValResult, Temptation
from tngasp.oracle.deviations import Play
from tngasp.queries.session import Session
from tngasp.search.inquiry import Inquiry

BUILT_IN = "The encoding is changed, but this answer is the oracle's, and holds for the built-in game only."
FREE = "Constraints on the play select among outcomes, so they do not bear on this answer. The rules' changes do."


def _status(inquiry: Inquiry) -> str:
    """The status of a finished answer. Any caveat goes to the notes."""
    inquiry.notes += [BUILT_IN] * bool(inquiry.rules.edited) + [FREE] * inquiry.rules.selects
    return "unknown" if inquiry.rules.edited else "proved"


def ask_lowval(player: int, places: Sequence[str], date: int, session: Session[LowValResult]) -> None:
    inquiry = session.inquiry(brief=False)
    network, oracle = inquiry.network, inquiry.oracle
    standing = [(target, network.index[place]) for (_, target), place in zip(network.trips, places)]
    target, vertex = standing.pop(player)
    members, stage = oracle.coalition(standing), network.stage(date)
    # The oracle counts a stage from its start, and nobody can move before its end.
    load = 1 + sum(member % len(network.names) == vertex for member in members)
    past = (vertex != target) * (date - network.date(stage)) * network.weights[vertex](load)
    result = LowValResult()
    session.so_far = lambda: result
    for low, high in oracle.narrowing(target, vertex, stage, members):
        result = LowValResult(bounds=Bounds(max(0, low - past), high - past) if low < NEVER else Bounds())
        session.publish()
    result = replace(result, status=_status(inquiry), value=None if low == NEVER else low - past)


def ask_check(given: Outcome, explain: bool, session: Session[CheckResult]) -> None:
    inquiry = session.inquiry(brief=False)
    network = inquiry.network
    with located("the play, after the rules' changes"):
        outcome = outcome_of(network.game, [(group.count, group.route) for group in given.play])
    result = CheckResult(outcome=outcome)
    session.so_far = lambda: result
    session.publish()
    play = Play(network, network.walks(outcome))
    tempted = [player for player in play.distinct if play.blind_escape(player)]
    result = replace(result, blind_nash=not tempted)
    session.publish()
    deviation = None
    if escape := next(filter(None, (play.escape(inquiry.oracle, player) for player in tempted)), None):
        at, to = network.names[play.place(escape.player, escape.stage - 1)], network.names[escape.vertex]
        cost = outcome.costs[escape.player]
        deviation = Deviation(escape.player + 1, network.date(escape.stage), at, to, cost, escape.total)
    result = replace(result, nash=not deviation, deviation=deviation)
    if explain:
        from tngasp.strategies.explanation import temptations

        explained: list[Temptation] = []
        session.so_far = lambda: replace(result, explanation=tuple(explained))
        session.publish()
        for temptation in temptations(play, inquiry.oracle):
            explained.append(temptation)
            # Only a tempted player needs the oracle, which may outlast the time limit.
            if len(explained) in tempted:
                session.publish()
    result = replace(result, status=_status(inquiry))
