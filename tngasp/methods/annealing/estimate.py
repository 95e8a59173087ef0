"""A guess at how far a play is from an equilibrium.

What a player can secure is guessed to lie between its cost alone and the linear upper bound, at a share of the way that
the caller corrects. It is never less than against others who keep to their routes.
"""

from tngasp.kernel.buffers import Cells, Floats, Memory
from tngasp.kernel.crowd import Crowd
from tngasp.kernel.randomness import Random
from tngasp.limits import COST
from tngasp.methods.annealing.routes import Route, Routes, scramble
from tngasp.oracle.linear_bounds import LinearBounds
from tngasp.tuning import LEAST_TRUST, REMEMBERED_GUESSES, STEP_WORK, TRUST_STEP


class Estimate:
    """Guesses are remembered by a hash of the stage's joint move. A clash only misleads the annealing."""

    memory: Memory
    routes: Routes
    bounds: list[LinearBounds]  # by goal
    random: Random
    trust: float  # the share at a node that has no correction
    corrections: list[Floats]  # by goal, and then stage and place: a corrected share plus 1, or 0
    version: int  # of the shares and the bounds
    keys: Cells
    guesses: Cells
    tempted: int  # a route that seemed overpaid when last asked, and the departure that shows it
    tempted_stage: int
    tempted_step: int

    def __init__(self, routes: Routes, bounds: list[LinearBounds], seed: int) -> None:
        self.memory, self.routes, self.bounds, self.random = Memory(), routes, bounds, Random(2 * seed)
        self.keys, self.guesses = self.memory.cells(REMEMBERED_GUESSES), self.memory.cells(REMEMBERED_GUESSES)
        self.trust, self.version, self.corrections = 1.0, 1, []
        for _ in bounds:
            self._add_corrections()

    def _add_corrections(self) -> None:
        shares: Floats = Floats()
        shares.zeros((self.routes.stages + 1) * self.routes.board.places)
        self.corrections.append(shares)

    def trust_more(self) -> None:
        self.trust = min(1.0, self.trust + TRUST_STEP)

    def trust_less(self) -> None:
        self.trust = max(LEAST_TRUST, self.trust - TRUST_STEP)

    def correct(self, goal: int, place: int, stage: int, share: float) -> None:
        shares: Floats = self.corrections[goal]
        shares.at[stage * self.routes.board.places + place] = 1.0 + max(0.0, share)

    def overpaid(self, most: float) -> int:
        """What the players seem to pay over their budgets, or some amount over `most`. The routes must be costed."""
        total: int = 0
        for number in range(self.routes.size):
            total += self.routes.at(number).count * self._overpaid(number, total)
            if total > most:
                break
        return total

    def _overpaid(self, number: int, so_far: int) -> int:
        """What one player on a route gains by its best departure."""
        routes, board, route = self.routes, self.routes.board, self.routes.at(number)
        solo, rest, at, by = routes.solo(route), route.cost, 0, 0
        gain: int = 0
        for stage in range(route.arrival):
            own = route.steps.at[stage]
            node = board.node(solo.layout, board.tail[own], stage)
            for k in range(board.first[node], board.first[node + 1]):
                step = board.steps[k]
                if step != own and solo.through(step, stage) < rest - gain:
                    need, secured = rest - routes.charge(route, solo.goal, step, stage), self._guess(route, step, stage)
                    if secured < need - gain and board.head[step] != solo.target:
                        secured = max(secured, routes.best_response(route, step, stage, need - gain))
                    if need - secured > gain:
                        gain, at, by = need - secured, stage, step
            rest -= routes.charge(route, solo.goal, own, stage)
        if gain and (so_far == 0 or self.random.below(2)):
            self.tempted, self.tempted_stage, self.tempted_step = number, at, by
        board.work.add(STEP_WORK * route.arrival)
        return gain

    def _guess(self, route: Route, step: int, stage: int) -> int:
        """What the others are thought able to make a player pay after it leaves its route by a step."""
        routes, place = self.routes, self.routes.board.head[step]
        key = scramble(routes.hashes[stage] + (self.version << 20) + stage)
        key = scramble(key + (route.kind * 4099 + route.steps.at[stage]) * routes.board.places + place)
        slot = key & (REMEMBERED_GUESSES - 1)
        if self.keys[slot] != key:
            solo, code = routes.solo(route), routes.code_after(route, stage)
            bounds: LinearBounds = self.bounds[solo.goal]
            others: Crowd = routes.standing[stage]
            shares: Floats = self.corrections[solo.goal]
            itself = 1 if code >= 0 else 0
            others.add(code, -itself)
            low, high = solo.at(place, stage + 1), min(bounds.upper(place, stage + 1, others), COST)
            others.add(code, itself)
            corrected = shares.at[(stage + 1) * routes.board.places + place]
            more: int = int((corrected - 1.0 if corrected else self.trust) * (high - low))
            self.keys[slot], self.guesses[slot] = key, low + more
        return self.guesses[slot]
