"""Seeded rules for the games of small_games.py. Each is written in ASP for tngasp, and in Python for the truth."""

from itertools import islice

import pytest

from tests.exhaustive import Exhaustive
from tngasp.search.problem import Problem

MOST_PLAYS = 3_000


class View:
    """A play as the vocabulary describes it."""

    def __init__(self, truth, play):
        self.cost = truth.costs(play)
        self.arrives = [truth.arrival(i, play) for i in truth.players]
        self.at = {
            (i, position[i], date)
            for date, position in enumerate(play)
            for i in truth.players
            if not truth.leave or date <= self.arrives[i]
        }
        self.load = {(v, date): truth.load(position, v) for date, position in enumerate(play) for v in position}

    def visits(self, vertex):
        return {i for i, v, _ in self.at if v == vertex}


def constraint(truth, sample, dice):
    """(text, test, whether it only forbids). The numbers come from a sample play, so that the rule tends to bite."""
    i, j = dice.choice(truth.players), dice.choice(truth.players)
    v, w = dice.choice(list(truth.weights)), dice.choice(sorted(sample.at))[1]
    t, c = sample.arrives[i] + dice.choice([-1, 0, 0, 1]), sample.cost[i] + dice.choice([-1, 0, 0, 1])
    p, q, gap, early = i + 1, j + 1, dice.randint(0, 4), dice.randint(1, 3)
    forbidding = [
        (f':- at(_,"{w}",T), T > 0, not target(_,"{w}").', lambda x: w in truth.targets or not any(
            u == w and d for _, u, d in x.at)),
        (f':- at({p},"{v}",_).', lambda x: i not in x.visits(v)),
        (f':- at(_,"{w}",{early}).', lambda x: not any((k, w, early) in x.at for k in truth.players)),
        (f':- load("{w}",2,T), T > 0.', lambda x: all(k < 2 for (u, d), k in x.load.items() if u == w and d)),
        (":- load(_,2,T), T > 1.", lambda x: all(k < 2 for (_, d), k in x.load.items() if d > 1)),
        (f":- at({p},V,T), at(Q,V,T), Q != {p}, T > 0.", lambda x: not any(
            (i, u, d) in x.at for k, u, d in x.at if k != i and d)),
        (f":- arrives(_,T), T > {t}.", lambda x: max(x.arrives) <= t),
        (f"soon(P) :- arrives(P,T), T <= {t}. :- soon({p}).", lambda x: x.arrives[i] > t),
        (f"soon(P) :- arrives(P,T), T <= {t}. :- 2 {{ soon(P) }}.", lambda x: sum(d <= t for d in x.arrives) < 2),
        (":- arrives(P,S), arrives(Q,T), P < Q, S < T.", lambda x: x.arrives == sorted(x.arrives, reverse=True)),
        (":- arrives(P,T), arrives(Q,T), P != Q.", lambda x: len(set(x.arrives)) == len(x.arrives)),
        (f":- cost({p},C), C > {c}.", lambda x: x.cost[i] <= c),
        (f":- cost({p},C), C <= {c}.", lambda x: x.cost[i] > c),
        (f":- cost(_,{c}).", lambda x: c not in x.cost),
        (f":- not cost({p},{c}).", lambda x: x.cost[i] == c),
        (f":- cost(_,C), cost(_,D), C > D + {gap}.", lambda x: max(x.cost) <= min(x.cost) + gap),
        (f":- cost({p},C), cost({q},D), C < D.", lambda x: x.cost[i] >= x.cost[j]),
        (f":- #sum {{ C,P : cost(P,C) }} <= {sum(sample.cost)}.", lambda x: sum(x.cost) > sum(sample.cost)),
        (f"{{ spared(P) : player(P) }} = 1. :- cost(P,C), C > {c}, not spared(P).", lambda x: sum(
            k > c for k in x.cost) < 2),
    ]  # fmt: skip
    demanding = [
        (f':- not at({p},"{v}",_).', lambda x: i in x.visits(v)),
        (f':- not load("{w}",2,_).', lambda x: any(k > 1 for (u, _), k in x.load.items() if u == w)),
        (f':- #count {{ P : at(P,"{w}",_) }} != 1.', lambda x: len(x.visits(w)) == 1),
        (f"off :- at({p},V,T), arrives({p},S), S < T, not target({p},V). :- not off.", lambda x: any(
            k == i and d > x.arrives[i] and u != truth.targets[i] for k, u, d in x.at)),
    ]  # fmt: skip
    return dice.choice([(*rule, True) for rule in forbidding] + [(*rule, False) for rule in demanding])


def objective(truth, dice):
    """(text, score), or nothing to minimize."""
    i, v = dice.choice(truth.players), dice.choice(list(truth.weights))
    objectives = [
        (f"#minimize {{ C : cost({i + 1},C) }}.", lambda x: x.cost[i]),
        (f"#maximize {{ C@5 : cost({i + 1},C) }}.", lambda x: -x.cost[i]),
        ("#maximize { T,P : arrives(P,T) }.", lambda x: -sum(x.arrives)),
        (f':~ at(P,"{v}",T). [1,P,T]', lambda x: sum(u == v for _, u, _ in x.at)),
        ("#minimize { 1@C,P : cost(P,C) }.", lambda x: sorted(x.cost, reverse=True)),
        ("#minimize { 1,V,T : load(V,2,T) }.", lambda x: sum(k > 1 for k in x.load.values())),
        ("#minimize { T@2,P : arrives(P,T); -P : arrives(P,2) }.", lambda x: (
            sum(x.arrives), -sum(k + 1 for k, d in enumerate(x.arrives) if d == 2))),
    ]  # fmt: skip
    return dice.choice(objectives) if dice.random() < 0.4 else ("", lambda x: 0)


def changes_of(truth, dice):
    edges, vertices = list(truth.guards), list(truth.weights)
    found = [("closed", *edge) for edge in edges] + [("closed", *edge, dice.randint(1, 4)) for edge in edges]
    found += [("toll", v, dice.choice([1, 2, 5, -1 if truth.weights[v][0] > 1 else 3])) for v in vertices]
    return dice.sample(found, len(found))


def atom(change):
    return f"{change[0]}({','.join(map(repr, change[1:]))})".replace("'", '"')


def after(truth, changes):
    weights, guards = dict(truth.weights), dict(truth.guards)
    for name, *arguments in changes:
        if name == "toll":
            weights[arguments[0]] = [weight + arguments[1] for weight in weights[arguments[0]]]
        else:
            u, v, *dates = arguments
            spans = [span for d in dates for a, b in guards[u, v] for span in ((a, min(b, d - 1)), (max(a, d + 1), b))]
            guards[u, v] = [(a, b) for a, b in spans if a <= b]
    return Exhaustive(weights, guards, truth.trips, truth.leave)


def listed(plays):
    found = list(islice(plays, MOST_PLAYS + 1))
    if len(found) > MOST_PLAYS:
        pytest.skip("too many plays to list")
    return found


def options_for(text, seed, folder, monkeypatch):
    """A query's options for some rules. Seeds take turns at the default path, --plain, and that of large games."""
    print(text)
    (folder / "rules.lp").write_text(text)
    if seed % 3 == 2:
        monkeypatch.setattr(Problem, "small", False)
    return {"rules": folder / "rules.lp", "plain": seed % 3 == 1}
