"""The check that certificates of every version share: the play is legal, and costs what they say."""

from tngasp.errors import InputError, quoted
from tngasp.files.claims import Claims
from tngasp.model.cost import Cost
from tngasp.model.play import Outcome, outcome_of


def true_outcome(claims: Claims) -> Outcome:
    outcome = outcome_of(claims.game, [(group.count, group.route) for group in claims.play])
    require_true(claims, outcome)
    return outcome


def require_true(claims: Claims, outcome: Outcome) -> None:
    claimed = (group.cost for group in claims.play for _ in range(group.count))
    for player, (claim, cost) in enumerate(zip(claimed, outcome.costs), 1):
        if claim != cost:
            raise InputError(f"it says that player {player} pays {amount(claim)}, but it pays {amount(cost)}")
    if claims.welfare != outcome.welfare:
        raise InputError(f"it says that the welfare is {amount(claims.welfare)}, but it is {amount(outcome.welfare)}")


def amount(cost: Cost | None) -> str:
    return "infinity" if cost is None else quoted(cost)
