from math import inf

from tests.exhaustive import put
from tests.small_games import play_of, seeds
from tngasp.strategies.choices import choices
from tngasp.unfolded.network import Network


def test_after_each_departure_the_deviator_pays_exactly_its_lowval_in_a_legal_play(plays):
    reactions = 0
    for truth, play, outcome in plays(seeds(25, at_least=10)):
        if outcome.welfare is None:
            continue
        found = {each.player - 1: each for each in choices(Network(outcome.game), outcome, False)}
        play = play_of(truth, outcome)
        for player in truth.players:
            expected = {}
            for date in range(truth.arrival(player, play)):
                for step in set(truth.steps(player, play[date][player], date)) - {play[date + 1][player]}:
                    after = put(play[date + 1], player, step)
                    paid = truth.paid(player, play, date) + truth.rate(player, play[date], after, date)
                    expected[date + 1, after] = paid + truth.lowval(player, after, date + 1)
            viable = {key: cost for key, cost in expected.items() if cost < inf}
            assert (found[player].viable, found[player].stranding) == (len(viable), len(expected) - len(viable))
            assert len(found[player].punishments) >= min(len(viable), 20)
            for each in found[player].punishments:
                punished = play_of(truth, each.outcome)
                date = next(date for date, position in enumerate(punished) if position != play[date])
                cost = each.outcome.costs[player]
                assert each.unpunished_cost <= cost == viable.pop((date, punished[date]))
                assert each.best.lower == cost == each.best.upper
                reactions += cost > each.unpunished_cost
    assert reactions > 10
