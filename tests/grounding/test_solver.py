"""Improving an objective answer by answer, against listing every answer set."""

import random

import pytest

from tests.small_games import seeds
from tngasp.grounding.solver import Solver
from tngasp.kernel.work import WorkCounter
from tngasp.rules.user import Rules

PRIORITIES, ATOMS = 4, 6


@pytest.mark.parametrize("seed", seeds(150))
def test_demands_end_at_the_best_answer_set_that_is_not_turned_down(seed):
    dice = random.Random(seed)
    terms = [(dice.choice([1, 1, 2, -1, -3]), dice.randrange(PRIORITIES), dice.randrange(ATOMS)) for _ in range(9)]
    program = f"{{ a(0..{ATOMS - 1}) }}. #minimize {{ 0@P : P = 0..{PRIORITIES - 1} }}."
    program += "".join(f"#minimize {{ {w}@{p},{k} : a({a}) }}." for k, (w, p, a) in enumerate(terms))
    every = [frozenset(a for a in range(ATOMS) if bits >> a & 1) for bits in range(2**ATOMS)]
    wanted = dice.sample(every, dice.choice([2, 10, 40]))

    def objective(chosen):
        return [sum(w for w, p, a in terms if p == level and a in chosen) for level in reversed(range(PRIORITIES))]

    solver, found, priorities = Solver(program, (), Rules(), WorkCounter()), [], dice.randint(1, PRIORITIES)
    for atoms in solver.answers(10**6):
        if (chosen := frozenset(atom.arguments[0].number for atom in atoms)) in wanted:
            found.append(objective(chosen)[:priorities])
            solver.demand_better(priorities)
    assert found[-1] == min(map(objective, wanted))[:priorities]
