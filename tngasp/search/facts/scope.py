"""Which plays a search considers: those that fit a welfare, some budgets, or a horizon."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

from tngasp.bounds.prices import Pricing
from tngasp.limits import NEVER
from tngasp.unfolded.network import Kind, Network, Node
from tngasp.unfolded.windows import Window, roaming, window


@dataclass(frozen=True)
class Scope:
    """Each kind's moves before its arrival, the most that it can pay, and the last stage."""

    network: Network
    windows: Mapping[Kind, Window]
    budgets: Mapping[Kind, int]
    end: int

    @classmethod
    def of(cls, network: Network, windows: Mapping[Kind, Window], budgets: Mapping[Kind, int]) -> "Scope":
        return cls(network, windows, budgets, max(own.end for own in windows.values()))

    @classmethod
    def within_welfare(cls, pricing: Pricing, limit: int) -> "Scope":
        """A player pays at most what the others, each alone, leave of the limit."""
        network = pricing.network
        spare = limit - sum(len(kind.players) * alone(network, kind) for kind in network.kinds)
        budgets = {kind: alone(network, kind) + spare * (kind.origin != kind.target) for kind in network.kinds}
        return cls.of(network, pricing.windows(limit), budgets)

    @classmethod
    def within_budgets(cls, network: Network, budgets: Mapping[Kind, int]) -> "Scope":
        slacks = {kind: budget - alone(network, kind) for kind, budget in budgets.items()}
        windows = {k: window(network, network.solo(k.goal), (k.origin, 0), slack) for k, slack in slacks.items()}
        return cls.of(network, windows, budgets)

    @classmethod
    def until(cls, network: Network, horizon: int) -> "Scope":
        """Every play that ends by a stage."""
        windows = {k: window(network, network.solo(k.goal), (k.origin, 0), NEVER, horizon) for k in network.kinds}
        return cls.of(network, windows, {k: max(alone(network, k), _dearest(k, own)) for k, own in windows.items()})

    def inside(self, other: "Scope") -> "Scope":
        """The plays that another scope has too. The excesses stay this one's."""
        windows = {kind: own.inside(other.windows[kind]) for kind, own in self.windows.items()}
        return self.of(self.network, windows, {k: min(most, other.budgets[k]) for k, most in self.budgets.items()})

    def lasting(self, end: int) -> "Scope":
        """The same plays, in which arrived players go on moving until a stage."""
        return replace(self, end=max(self.end, end))

    @property
    def size(self) -> int:
        """About the size of the program, if each player is named: every move can meet many loads."""
        moves = sum(len(kind.players) * len(own.moves) for kind, own in self.windows.items())
        return moves * (1 + self.network.size // 8)

    @property
    def complete(self) -> bool:
        """Whether no route by which a player can arrive is left out."""
        network = self.network
        return not any(
            (step, stage) not in own.moves and network.solo(kind.goal).through(step, stage) < NEVER
            for kind, own in self.windows.items()
            for place, stage in {(kind.origin, 0), *own.reached}
            if place != kind.target
            for step in network.open(kind.layout, place, stage)
        )

    def roaming(self, payers: Collection[Node] | None = None) -> dict[int, Window]:
        """By layout, the moves of arrived players: all of them, or only those that can matter to some payers."""
        arrivals: dict[int, set[Node]] = {}
        for kind, own in () if self.network.leave else self.windows.items():
            nodes = {(kind.origin, 0), *own.reached}
            arrivals.setdefault(kind.layout, set()).update(node for node in nodes if node[0] == kind.target)
        busy = None if payers is None else dict(sorted(payers))
        return {layout: roaming(self.network, layout, nodes, self.end, busy) for layout, nodes in arrivals.items()}


def alone(network: Network, kind: Kind) -> int:
    """What a player pays with nobody in its way."""
    return network.solo(kind.goal).at(kind.origin, 0)


def _dearest(kind: Kind, own: Window) -> int:
    """The most that a route in a window can cost."""
    charges = ((own.network.board.charge(kind.goal, *move, own.network.size), move[1]) for move in own.moves)
    return sum({stage: charge for charge, stage in sorted(charges)}.values())
