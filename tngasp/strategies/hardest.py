"""The hardest threats found with limited work. In a small game they make the deviator pay exactly its LowVal."""

from collections.abc import Sequence
from dataclasses import dataclass

from tngasp.limits import COST
from tngasp.model.results import Bounds
from tngasp.oracle.deviations import state_after
from tngasp.oracle.lowval import LowVal
from tngasp.strategies.punishment import Aftermath, adapting, along, blind_way
from tngasp.strategies.threats import threat, threats
from tngasp.strategies.trimming import Threat
from tngasp.unfolded.network import Network
from tngasp.unfolded.play import Departure, Play

ROUNDS, TRAINED = 6, 3  # in all, and the first that may take all the work that is left
ADAPTING = 200_000_000  # for each question about the deviator's next step


@dataclass
class Case:
    """After a departure, LowVal is from `low` to `high`. A threat with no labels means that nobody reacts."""

    departure: Departure
    threat: Threat
    low: int
    high: int

    @property
    def exact(self) -> bool:
        return self.threat.need == self.high

    def bounds(self, network: Network) -> Bounds:
        """Bounds on all that the deviator pays, if it makes the best of the hardest punishment."""
        low, high = (network.cost(self.departure.paid + value) for value in (self.low, self.high))
        return Bounds(low, high if self.high < COST else None)


def hardest(lowval: LowVal, play: Play, departures: Sequence[Departure], stable: bool, total: int) -> list[Case]:
    """A case for each departure. They take turns, round by round, until all are exact or some work is spent in all.

    If the play is known to be `stable`, each threat is at least hard enough to deter, as in a certificate.
    """
    cases, until = [], lowval.network.work.spent + total
    for departure in departures:
        low = play.unpunished(departure) - departure.paid
        cases.append(
            Case(departure, Threat(low, [], {}, ()), low, lowval.quick_bounds(state_after(play, departure))[1])
        )
    for number, work in zip(range(ROUNDS), lowval.rounds()):
        pending = [case for case in cases if not case.exact and case.low < COST]
        for case in (case for case in pending if lowval.network.work.spent < until):
            case.high = min(case.high, lowval.quick_bounds(state_after(play, case.departure))[1])
        # The first rounds have barely trained linear bounds, so each leaves most of the work to the next.
        enough = min(until, lowval.network.work.spent + (total >> 2 * max(0, TRAINED - number)))
        for case in (case for case in pending if lowval.network.work.spent < enough):
            _harden(lowval, play, case, min(work, total // (4 * len(pending))))
        if lowval.network.work.spent >= until or all(case.exact for case in pending):
            break
    soft = {
        c.departure: c for c in cases if stable and c.departure.paid + c.threat.need < play.cost(c.departure.player)
    }
    for departure, found in threats(LowVal(play.network), play, soft):
        soft[departure].threat, soft[departure].low = found, max(soft[departure].low, found.need)
    return cases


def _harden(lowval: LowVal, play: Play, case: Case, work: int) -> None:
    state = state_after(play, case.departure)
    case.low, case.high = lowval.narrow(state, case.low, case.high, work)
    # Minimax spells a punishment out state by state, which is worth it only for the exact value.
    need = case.low if case.low == case.high else lowval.by_policy(state, min(case.high, COST - 1))
    case.low = max(case.low, need)
    # A policy depends on what it is asked for, so the one that gives the labels may have to ask for a little less.
    for asked in dict.fromkeys(need - (need - case.threat.need) * share // 100 for share in (0, 2, 10, 30)):
        if asked > case.threat.need and (found := threat(lowval, state, asked, work * (asked == case.high))):
            case.threat = found


def best_reply(lowval: LowVal, play: Play, case: Case) -> Aftermath:
    """The play in which the deviator makes the best of the threat: exactly so if it then pays `high`."""
    tried = []
    for way in (blind_way(play, case.departure), case.threat.way):
        tried.append(along(play, case.departure, case.threat, way))
        if tried[-1].cost == case.departure.paid + case.threat.need:
            return tried[-1]
    exact = adapting(play, case.departure, case.threat, lowval, ADAPTING) if case.exact else None
    return exact or min(tried, key=lambda aftermath: aftermath.cost)
