"""One play under a model, grounded whole: for the rules to confirm its costs, and for a user's rules to judge it."""

from collections import Counter
from dataclasses import replace
from typing import TYPE_CHECKING

from tngasp.errors import FaultError
from tngasp.grounding.admission import Admission, Admitted, shown
from tngasp.grounding.problem import Problem
from tngasp.grounding.sheet import Facts
from tngasp.model.play import Outcome, arrival

if TYPE_CHECKING:
    from tngasp.grounding.modelled import ModelledGame


def _facts(modelled: "ModelledGame", outcome: Outcome, overtime: bool) -> Facts:
    """Without `overtime`, the play ends with its last arrival."""
    assert outcome.ledger
    joint_moves = outcome.ledger.tries
    if not overtime:
        arrivals = (arrival(route, kind.target) or 0 for route, kind in zip(outcome.routes, outcome.game.kinds))
        joint_moves = joint_moves[: max(arrivals)]
    extras = ["overtime"] if overtime else []
    for date, tries in enumerate(joint_moves):
        extras += [f"given({player},{edge},{date})" for player, edge in enumerate(tries, 1) if edge]
    return modelled.facts(0, len(joint_moves), ["model/play.lp", "model/pinned.lp"], extras)


def confirm_modelled(modelled: "ModelledGame", outcome: Outcome) -> None:
    """Raise a FaultError unless the rules for a whole play agree with an outcome that was made tick by tick."""
    facts = _facts(modelled, outcome, overtime=False)
    facts.extras += ["#show pays/5", "#show adds/3"]
    if (atoms := modelled.solver(facts).first()) is None:
        raise FaultError("the rules in asp/ and the model do not allow a play that was to be reported")
    costs, welfare = Counter[int](), 0
    for atom in atoms:
        if atom.name == "pays":
            costs[atom.arguments[0].number - 1] += atom.arguments[1].number
        elif atom.name == "adds":
            welfare += atom.arguments[0].number
    by_rules = [*(costs[player] for player in range(modelled.game.size)), welfare]
    if list(map(modelled.network.cost, by_rules)) != [*outcome.costs, outcome.welfare]:
        raise FaultError("the rules in asp/ and the model give other costs to a play that was to be reported")


class ModelAdmission:
    """As an Admission. Only the rules can say what a play under a model comes to, so the play is grounded with them."""

    def __init__(self, problem: Problem, modelled: "ModelledGame", overtime: bool) -> None:
        self.problem, self.modelled, self.overtime = problem, modelled, overtime

    def admit(self, outcome: Outcome) -> Admitted | None:
        facts, rules = _facts(self.modelled, outcome, self.overtime), self.problem.rules
        facts.extras += self.problem.bridge(facts)
        solver = self.modelled.solver(facts, rules)
        atoms = solver.best() if rules.minimizes else solver.first()
        return None if atoms is None else Admitted(replace(outcome, shown=shown(atoms)), solver.objective)


def admission_for(problem: Problem, overtime: bool = False) -> Admission | ModelAdmission:
    return ModelAdmission(problem, problem.modelled, overtime) if problem.modelled else Admission(problem, overtime)
