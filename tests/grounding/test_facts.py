import pytest

import tngasp
from tngasp.generators import generate
from tngasp.rules.encoding import TEMPLATE, copy_to


@pytest.mark.parametrize("seed", range(10, 20))
def test_a_vertex_that_only_the_prices_mention_still_has_a_name(seed):
    game = generate("layered", seed=seed)
    assert tngasp.optimum(game).outcome.welfare == tngasp.optimum(game, plain=True).outcome.welfare


@pytest.mark.parametrize(
    ("text", "cause"),
    [("{{ 1/0 }}", "division by zero"), ("{{ nope }}", "'nope' is undefined"), ("{{ extras.__class__ }}", "unsafe")],
)
def test_an_edited_template_fails_with_a_message_and_runs_no_code(text, cause, tmp_path):
    copy_to(tmp_path)
    with (tmp_path / TEMPLATE).open("a") as template:
        template.write(text)
    with pytest.raises(tngasp.InputError, match=f"^{TEMPLATE}: .*{cause}"):
        tngasp.optimum(generate("figure-1"), encoding=tmp_path)


@pytest.mark.parametrize("seed", range(4))
def test_the_three_searches_of_solve_share_what_they_know(seed):
    seen = []
    final = tngasp.solve(generate("grid", seed=seed, players=4), progress=lambda result, _: seen.append(result))
    for key in ("optimum", "best_nash", "worst_nash"):
        value = getattr(final, key).welfare
        assert all((b.lower or 0) <= value <= (b.upper or value) for b in (getattr(r.bounds, key) for r in seen))
    assert all(r.bounds.best_nash.lower >= r.bounds.optimum.lower for r in seen)
    assert all(r.optimum.welfare <= r.best_nash.welfare for r in seen if r.optimum and r.best_nash)


@pytest.mark.parametrize("plain", [False, True])
def test_twins_on_different_long_edges_are_not_ordered_by_those_edges(plain):
    edges = [tngasp.Edge("b", "d", weight=[4, 6], duration=2), tngasp.Edge("a", "b", "[3,4]", [1, 3], 2)]
    game = tngasp.Game({"a": [3, 4], "b": [3, 5], "d": 0}, edges, [("a", "d", 2)], "leave")
    assert [outcome.costs for outcome in tngasp.nash(game, "all", plain=plain).outcomes] == [(25, 22), (26, 26)]
