"""The question "what does clingo get?": a game's facts, for use with the rule files outside tngasp."""

from tngasp.grounding.players import whole_facts
from tngasp.grounding.scope import Scope
from tngasp.lagrangian.bound import LagrangianBound
from tngasp.model.results import FactsResult
from tngasp.queries.session import Session
from tngasp.unfolded.assignment import low_welfare

ENOUGH = "% Some play has a welfare of {}, and every play that is as good ends by date {}.\n"
UNTIL = "% Every play that ends by date {} is kept.\n"
SCALED = "% Costs count in units of 1/{}.\n"


def ask_facts(session: Session[FactsResult]) -> None:
    problem = session.problem(brief=not session.settings.horizon)
    network, rules = problem.dated if problem.rules.selects else problem.network, problem.rules
    if problem.horizon or rules.selects or rules.edited:
        remark, end = UNTIL.format(problem.last_date), network.stage(problem.last_date)
    else:
        outcome = network.outcome(low_welfare(network).walks())
        network.require_cost(max(network.units(group.cost or 0) for group in outcome.play))
        end = Scope.within_welfare(LagrangianBound(network), network.units(outcome.welfare or 0)).end
        remark = ENOUGH.format(outcome.welfare, network.date(end))
    if network.scale > 1:
        remark += SCALED.format(network.scale)
    text = whole_facts(network, end).render(rules.edited[1] if rules.edited else None)
    result = FactsResult(status="proved", facts=remark + text)
    session.so_far = lambda: result
