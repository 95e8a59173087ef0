"""The equilibrium loop: clingo proposes a play, the concept's oracle checks it, and cuts go back."""

from collections.abc import Generator, Hashable

import clingo
from clingo import Symbol

from tngasp.model.play import Outcome
from tngasp.search.equilibria.atoms import Atoms, Nogood
from tngasp.search.equilibria.cuts import play_cut, profile_cut
from tngasp.search.equilibria.wanted import Wanted
from tngasp.search.facts.answers import walks_of
from tngasp.search.facts.sheet import Facts
from tngasp.unfolded.play import Play


class Loop(clingo.Propagator):
    """A ground program whose answer sets are the wanted equilibria, apart from those with a profile in `listed`."""

    def __init__(self, wanted: Wanted, facts: Facts, listed: set[Hashable] | None = None) -> None:
        self.wanted, self.facts, self.listed = wanted, facts, set() if listed is None else listed
        self.atoms: Atoms | None = None
        self.queue: list[Nogood] = []
        self.solver = wanted.problem.solver(facts)
        self.solver.watch(self)

    def check(self, control: clingo.PropagateControl) -> None:
        """Called with each candidate, inside clingo's search, so nothing is grounded again."""
        # A cut that was waiting can undo part of the assignment, even where clingo reports no conflict.
        if not self.atoms or not self._flush(control) or not control.assignment.is_total:
            return
        self.wanted.problem.on_work()
        play = self.wanted.play(self.atoms.walks(control.assignment))
        if cuts := self._repeats(self.atoms, play) or self.wanted.concept.cuts(self.atoms, play):
            # A cut rounded to a level may miss this very play, so the play itself is ruled out too.
            if not any(all(map(control.assignment.is_true, cut)) for cut in cuts):
                cuts.append(play_cut(self.atoms, play))
            self.queue += cuts
            self._flush(control)

    def init(self, init: clingo.PropagateInit) -> None:
        self.atoms = self.atoms or Atoms(self.facts.network, init)  # the literals stay the same in later steps
        init.check_mode = clingo.PropagatorCheckMode.Total

    def _repeats(self, atoms: Atoms, play: Play) -> list[Nogood]:
        return (
            [profile_cut(atoms, play.costs)] if self.listed and self.wanted.profile(play.costs) in self.listed else []
        )

    def _flush(self, control: clingo.PropagateControl) -> bool:
        """Hand the queued cuts over. clingo stops taking them at a conflict; the rest wait for the next call."""
        while self.queue:
            if not control.add_nogood(self.queue.pop(), lock=True):
                return False
        return True

    def outcome(self, atoms: list[Symbol]) -> Outcome:
        return self.wanted.problem.outcome(self.wanted.play(walks_of(self.facts, atoms)).walks, atoms)

    def next(self) -> Generator[None, None, Outcome | None]:
        """An equilibrium, the best by the user's objective if there is one, or None."""
        if self.wanted.problem.rules.minimizes:
            atoms = yield from self.solver.best_in_turns(None, lambda _: None)
        else:
            atoms = yield from self.solver.first_in_turns()
        return None if atoms is None else self.outcome(atoms)
