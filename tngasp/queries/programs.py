"""The question "what does clingo get?": a game's facts, for use with the rule files outside tngasp."""

from tngasp.bounds.seeds import Draft
from tngasp.model.results import FactsResult
from tngasp.queries.session import Session
from tngasp.search.inquiry import welfare
from tngasp.search.optimum import horizon_of
from tngasp.search.scope import scope, unpruned

PRUNED = "% Only the moves of plays with a welfare of at most {} are kept, and alike players move in order.\n"
UNPRUNED = "% Every play that ends by date {} is kept.\n"


def ask_facts(session: Session[FactsResult]) -> None:
    inquiry = session.inquiry(brief=not session.options.get("horizon"))
    network, rules = inquiry.network, inquiry.rules
    if inquiry.horizon or rules.selects or rules.edited:
        remark, facts = UNPRUNED.format(horizon_of(inquiry)), unpruned(inquiry, network.stage(horizon_of(inquiry)))
    else:
        # Any play bounds the optimum. With `plain`, clingo's objective is the welfare itself.
        draft, inquiry.plain = Draft(network), True
        draft.improve(selfish=False)
        limit = welfare(network.outcome(draft.walks()))
        remark, found = PRUNED.format(limit), scope(inquiry, limit)
        assert found
        facts, facts.whole = found, True
    result = FactsResult(status="proved", facts=remark + facts.render(rules.edited[1] if rules.edited else None))
    session.so_far = lambda: result
