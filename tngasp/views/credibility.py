"""What the terminal says of subgame perfection: empty threats, credible ones, and subgames with no equilibrium."""

from tngasp.model.cost import Cost
from tngasp.model.game import Game
from tngasp.model.results import CheckResult, Threat
from tngasp.views.checks import check_text, play_text, step_text
from tngasp.views.numbers import cost_text
from tngasp.views.results import heading, routes_text, subgame_text, table

THREATS_SHOWN = 6


def perfect_check_text(game: Game, result: CheckResult, explain: bool) -> str:
    if not result.nash or not result.outcome:
        return check_text(game, result, explain)
    blocks = [heading(game), _verdict(result, explain), play_text(result.outcome), subgame_text(result.subgame)]
    threats = sorted(result.threats, key=_deters)
    blocks += map(_explained, threats[:THREATS_SHOWN])
    if len(threats) > THREATS_SHOWN:
        blocks.append("--json explains every player who is tempted.")
    elif explain and result.perfect and result.proved and not threats:
        blocks.append("No player is tempted, so no threat is needed.")
    return "\n\n".join(filter(None, blocks))


def _verdict(result: CheckResult, explain: bool) -> str:
    if result.perfect is None:
        return "a Nash equilibrium. It is unknown whether it is subgame perfect"
    if result.perfect:
        return "a subgame-perfect equilibrium: credible threats deter every deviation"
    if not (threat := result.empty_threat):
        return "a Nash equilibrium, but not subgame perfect: the game has no perfect equilibrium"
    return (
        f"a Nash equilibrium, but not subgame perfect: player {threat.player} gains if it {_step(threat)}.\n"
        f"A credible threat then makes it pay at most {cost_text(threat.credible_cost)} instead of "
        f"{cost_text(threat.cost)}{'' if explain else ' (--explain shows how)'}."
    )


def _deters(threat: Threat) -> bool:
    return threat.credible_cost is None or threat.credible_cost >= threat.cost


def _pays(cost: Cost | None) -> str:
    return "its cost has no bound" if cost is None else f"it pays {cost_text(cost)}"


def _step(threat: Threat) -> str:
    return step_text(threat.at, threat.to, threat.date, threat.edge)


def _explained(threat: Threat) -> str:
    standing = "a credible threat deters it" if _deters(threat) else "no credible threat deters it"
    rows = [
        ("deviation", f"it {_step(threat)}"),
        ("if nobody reacts", _pays(threat.unpunished_cost)),
        ("hardest threat", _pays(threat.hardest_cost)),
        (
            "hardest credible threat",
            f"{_pays(threat.credible_cost)}, {'in' if threat.credible_cost is not None else 'as in'} this play",
        ),
    ]
    routes = "\n".join(f"  {line}" for line in routes_text(threat.punished).split("\n"))
    return f"player {threat.player} pays {cost_text(threat.cost)}, and {standing}\n{table(rows, indent='  ')}\n{routes}"
