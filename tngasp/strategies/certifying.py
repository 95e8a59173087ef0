"""Building a certificate from the oracle's threats."""

from functools import cache

from tngasp import limits
from tngasp.files.certificates import Certificate, Label, NamedStep
from tngasp.kernel.work import WorkCounter
from tngasp.model.play import Outcome
from tngasp.oracle.deviations import tempted
from tngasp.oracle.lowval import LowVal
from tngasp.strategies.moves import named_step
from tngasp.strategies.punishment import play_of
from tngasp.strategies.threats import threats
from tngasp.strategies.trimming import Threat
from tngasp.unfolded.network import Network

LABELS = 1_000_000  # about what a file of the largest size can hold


def certificate_of(outcome: Outcome, work: WorkCounter | None = None) -> Certificate:
    """The strategies that hold an equilibrium's outcome up."""
    network = Network(outcome.game, work)
    play, tables = play_of(network, outcome), _Tables(network)
    found: dict[int, dict[tuple[int, int], int]] = {}
    departures = [departure for each in tempted(play).values() for departure in each]
    for departure, threat in threats(LowVal(network), play, departures):
        key = tables.date(departure.stage), tables.step(departure.step)
        found.setdefault(departure.player, {})[key] = tables.add(threat)
        network.count_work(20 * len(threat.labels))
    punishments, player = {}, 0
    for group in outcome.play:
        if firsts := found.get(play.firsts[network.kind_of[player], play.walks[player]]):
            punishments[player + 1] = dict(sorted(firsts.items()))
        player += group.count
    steps, labels = tuple(tables.steps), tuple(tables.labels)
    return Certificate(outcome.game, outcome.welfare, outcome.play, outcome.game.settled, steps, labels, punishments)


class _Tables:
    """The steps and the labels of a certificate, each of them once."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.steps: dict[NamedStep, int] = {}
        self.labels: list[Label] = []
        self.step = cache(lambda number: self.steps.setdefault(named_step(network, number), len(self.steps)))
        self._sorts = {kind.mover: kind.players[0] + 1 for kind in reversed(network.kinds)}
        self._numbers: dict[Label, int] = {}
        self._added: dict[int, tuple[Threat, int]] = {}  # by identity, which holding the threat keeps unique

    def date(self, stage: int) -> int:
        """The date of a stage's last tick, in which its steps are taken."""
        return self.network.date(stage + 1) - 1

    def add(self, threat: Threat) -> int:
        """The number of a threat's first label."""
        if id(threat) not in self._added:
            self._added[id(threat)] = threat, self._store(threat)
        return self._added[id(threat)][1]

    def _store(self, threat: Threat) -> int:
        """Later labels go first, so that equal ones have equal links. One that a circle returns to is not shared."""
        network, numbers = self.network, dict[int, int]()
        for own, (stage, moves, links) in reversed(list(enumerate(threat.labels))):
            for onward in set(links.values()) - numbers.keys():
                numbers[onward] = self._reserve()
            orders = (x for c, step, count in moves for x in (self._sorts[c // network.places], self.step(step), count))
            linked = (x for step, onward in links.items() for x in (self.step(step), numbers[onward]))
            label = Label(self.date(min(stage, network.last)), tuple(orders), tuple(linked))
            if own not in numbers:
                numbers[own] = self._numbers[label] if label in self._numbers else self._reserve()
            self.labels[numbers[own]], self._numbers[label] = label, numbers[own]
        return numbers[0]

    def _reserve(self) -> int:
        if len(self.labels) >= LABELS:
            raise limits.SearchLimitError(f"the certificate is over the limit of {LABELS:,} labels")
        self.labels.append(Label(0, (), ()))
        return len(self.labels) - 1
