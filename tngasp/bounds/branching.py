"""Where to split a part in two: at the choice that lifts the relaxation's bound most on both sides.

This is only a guess at what is quick. Any choice splits the plays without losing one.
"""

from collections import defaultdict

import highspy

from tngasp.bounds.prices import Choice
from tngasp.bounds.relaxation import Relaxation

FIRST_TRIED, NEW_TRIED, KNOWN_TRIED = 12, 2, 3  # choices tried in the first part, and then in each other
PIVOTS = 150  # for one side of one choice


class Splitter:
    """Tries a few choices in each part, and remembers how much each lifted the bound."""

    def __init__(self, relaxation: Relaxation) -> None:
        self.relaxation = relaxation
        self.merits: dict[Choice, float] = {}

    def undecided(self) -> dict[Choice, float]:
        """The nodes in which the relaxation has only a share of a player, with a measure of how even the share is."""
        relaxation = self.relaxation
        values = relaxation.highs.getSolution().col_value
        shares: dict[Choice, float] = defaultdict(float)
        for kind, moves in relaxation.flows.items():
            for (step, stage), column in moves.items() if len(kind.players) == 1 else ():
                if column < len(values) and values[column] > 0:
                    shares[Choice(kind.number, relaxation.network.steps[step].resource, stage, True)] += values[column]
        return {choice: share * (1 - share) for choice, share in shares.items() if 0.02 < share < 0.98}

    def choose(self) -> Choice | None:
        """A choice for the part that the relaxation is in, unless its flow leaves none open."""
        evenness, highs = self.undecided() if self.relaxation.solve() else {}, self.relaxation.highs
        # An early choice has more of the route after it, and so tends to matter more.
        new = sorted(
            evenness.keys() - self.merits.keys(), key=lambda choice: (-evenness[choice] / (4 + choice.stage), choice)
        )
        known = sorted(
            evenness.keys() & self.merits.keys(), key=lambda choice: (-self.merits[choice] * evenness[choice], choice)
        )
        tried = known[:KNOWN_TRIED] + new[: NEW_TRIED if known else FIRST_TRIED]
        bound, basis = self.relaxation.value, highs.getBasis()
        for choice in tried:
            lifts = [self._bound_with(choice._replace(uses=uses), basis) - bound for uses in (True, False)]
            self.merits[choice] = max(lifts[0], 1e-3) * max(lifts[1], 1e-3) / evenness[choice]
        return max(tried, key=lambda choice: self.merits[choice] * evenness[choice], default=None)

    def _bound_with(self, choice: Choice, basis: highspy.HighsBasis) -> float:
        """About where the bound would be with one more choice."""
        relaxation, highs = self.relaxation, self.relaxation.highs
        columns = set(relaxation.breaking(choice)).difference(*map(relaxation.breaking, relaxation.choices))
        relaxation.bar(columns, True)
        highs.setOptionValue("simplex_iteration_limit", PIVOTS)
        relaxation.run()
        bound = relaxation.value
        highs.setOptionValue("simplex_iteration_limit", highspy.kHighsIInf)
        relaxation.bar(columns, False)
        highs.setBasis(basis)
        return bound
