"""The question "what does clingo get?": a game's facts, for use with the rule files outside tngasp."""

from tngasp.bounds.prices import Pricing
from tngasp.bounds.seeds import Draft
from tngasp.model.results import FactsResult
from tngasp.queries.session import Session
from tngasp.search.facts.players import whole_facts
from tngasp.search.facts.scope import Scope
from tngasp.search.optimum.edited import horizon_of
from tngasp.unfolded.play import Play

ENOUGH = "% Some play has a welfare of {}, and every play that is as good ends by date {}.\n"
UNTIL = "% Every play that ends by date {} is kept.\n"
SCALED = "% Costs count in units of 1/{}.\n"


def ask_facts(session: Session[FactsResult]) -> None:
    problem = session.problem(brief=not session.options["horizon"])
    network, rules = problem.network, problem.rules
    if problem.horizon or rules.selects or rules.edited:
        remark, end = UNTIL.format(horizon_of(problem)), network.stage(horizon_of(problem))
    else:
        draft = Draft(network, problem.oracle.meter)
        draft.improve(selfish=False)
        welfare = Play(network, draft.walks()).welfare
        end = Scope.within_welfare(Pricing(network), welfare).end
        remark = ENOUGH.format(network.cost(welfare), network.date(end))
    remark += SCALED.format(network.scale) * (network.scale > 1)
    text = whole_facts(network, end).render(rules.edited[1] if rules.edited else None)
    result = FactsResult(status="proved", facts=remark + text)
    session.so_far = lambda: result
