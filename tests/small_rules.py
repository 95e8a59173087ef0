"""Seeded rules for the games of small_games.py. Each is written in ASP for tngasp, and in Python for the truth."""

from collections import Counter
from fractions import Fraction
from itertools import count, islice, product
from math import inf

import pytest

from tests.exhaustive import Exhaustive, On, spot
from tngasp import tuning

MOST_PLAYS = 3_000


def term(edge):
    return f'"{edge.name}"' if edge.name else f'("{edge.tail}","{edge.head}")'


class View:
    """A play as the vocabulary describes it. It ends with its last arrival, unless there is `overtime`."""

    def __init__(self, truth, play, overtime=False):
        self.cost = truth.costs(play)
        self.arrives = [truth.arrival(i, play) for i in truth.players]
        self.end = len(play) - 1 if overtime else max(self.arrives)
        self.at, self.moves, self.takes, self.load, self.traffic = set(), set(), set(), Counter(), Counter()
        for i, date in product(truth.players, range(self.end + 1)):
            place, after = spot(play[date][i]), play[date + 1][i] if date < self.end else None
            if type(place) is str and not (truth.leave and date > self.arrives[i]):
                self.at.add((i, place, date))
            if (used := truth.resource(i, place, after)) is not None and type(used) is not On:
                (self.load if type(used) is str else self.traffic)[used, date] += 1
            if type(after) is On:
                edge = truth.edges[after.edge]
                self.takes |= {(i, term(edge), date)} if type(place) is str else set()
                self.moves |= set() if after.left else {(i, edge.tail, edge.head, date + 1)}
            elif type(place) is type(after) is str and place != after:
                self.moves.add((i, place, after, date + 1))
                self.takes |= {
                    (i, term(e), date)
                    for e in truth.edges
                    if e[:2] == (place, after) and not e.weight and any(a <= date + 1 <= b for a, b in e.spans)
                    if e.only is None or truth.kinds[i].class_ in e.only
                }

    def visits(self, vertex):
        return {i for i, v, _ in self.at if v == vertex}


def constraint(truth, sample, dice):
    """(text, test, whether it only forbids). The numbers come from a sample play, so that the rule tends to bite."""
    i, j = dice.choice(truth.players), dice.choice(truth.players)
    v, w = dice.choice(list(truth.weights)), dice.choice(sorted(sample.at))[1]
    t, c = sample.arrives[i] + dice.choice([-1, 0, 0, 1]), int(sample.cost[i]) + dice.choice([-1, 0, 0, 1])
    e = dice.choice(sorted(sample.takes) or [(0, '"none"')])[1]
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
        (f":- cost({p},C), scale(S), C > {c}*S.", lambda x: x.cost[i] <= c),
        (f":- cost(_,C), scale(S), C > {c}*S.", lambda x: max(x.cost) <= c),
        (f":- cost({p},C), scale(S), C <= {c}*S.", lambda x: x.cost[i] > c),
        (f":- cost(_,{c}*S), scale(S).", lambda x: c not in x.cost),
        (f":- not cost({p},{c}*S), scale(S).", lambda x: x.cost[i] == c),
        (f":- cost(_,C), cost(_,D), scale(S), C > D + {gap}*S.", lambda x: max(x.cost) <= min(x.cost) + gap),
        (f":- cost({p},C), cost({q},D), C < D.", lambda x: x.cost[i] >= x.cost[j]),
        (f":- #sum {{ C,P : cost(P,C) }} <= {int(sum(sample.cost))}*S, scale(S).", lambda x: sum(x.cost) > int(
            sum(sample.cost))),
        (f"{{ spared(P) : player(P) }} = 1. :- cost(P,C), scale(S), C > {c}*S, not spared(P).", lambda x: sum(
            k > c for k in x.cost) < 2),
        (f':- load("{w}",2,_).', lambda x: all(k < 2 for (u, _), k in x.load.items() if u == w)),
        (":- load(V,2,_), not source(_,V).", lambda x: all(
            k < 2 or any(u == kind.source for kind in truth.kinds) for (u, _), k in x.load.items())),
        (f"soon(P,T) :- arrives(P,T). :- soon({p},T), {t} < T.", lambda x: x.arrives[i] <= t),
        (f"soon(P) :- arrives(P,T), T <= {t}. :- player(P), not soon(P).", lambda x: max(x.arrives) <= t),
        (f":- not arrives({p},{t}).", lambda x: x.arrives[i] == t),
        (f":- arrives(P,T), start(P,S), T - S > {early}.", lambda x: all(
            d - kind.start <= early for d, kind in zip(x.arrives, truth.kinds))),
        (":- arrives(P,T), due(P,D), T > D.", lambda x: all(
            kind.due is None or d <= kind.due for d, kind in zip(x.arrives, truth.kinds))),
        (f":- date({t + 1}).", lambda x: x.end <= t or t < -1),
        (f":- takes(_,{e},_).", lambda x: all(edge != e for _, edge, _ in x.takes)),
        (f':- takes(P,{e},_), not class(P,"bus").', lambda x: all(
            edge != e or str(truth.kinds[k].class_).startswith("bus") for k, edge, _ in x.takes)),
        (f':- move({p},_,"{w}",_).', lambda x: not any(k == i and u == w for k, _, u, _ in x.moves)),
        (":- traffic(_,2,_).", lambda x: all(k < 2 for k in x.traffic.values())),
    ]  # fmt: skip
    demanding = [
        (f':- not at({p},"{truth.targets[i]}",{t}).', lambda x: (i, truth.targets[i], t) in x.at),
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
    """Changes in a random order. An edge is given by its ends, or as a Road."""
    edges, tables = truth.edges, [*truth.weights.items(), *((e, e.weight) for e in truth.edges if e.weight)]
    found = [("closed", *e[:2]) for e in edges] + [("closed", *e[:2], dice.randint(1, 4)) for e in edges]
    rebate = min([0, *truth.tolls.values()])  # a further one must not take a weight under 0
    for r, table in tables:
        found.append(("toll", r, dice.choice([1, 2, 5, -1 if table[0] + rebate > 1 else 3, Fraction(1, 2)])))
    found += [("toll", r, dice.randint(0, 3), dice.choice([1, 5, Fraction(4, 5)])) for r, _ in tables]
    found += [("barred", dice.choice(truth.players) + 1, *dice.choice([e[:2], [e]])) for e in edges]
    found += [dice.choice([("closed", e), ("closed_at", e, dice.randint(1, 4))]) for e in edges if e.name]
    found = list({atom(change): change for change in found}.values())
    return dice.sample(found, len(found))


def atom(change):
    terms = (str(x) if type(x) is int else term(x) if isinstance(x, tuple) else f'"{x}"' for x in change[1:])
    return f"{change[0]}({','.join(terms)})"


def after(truth, changes):
    """Each player gets a class of its own, so that any can be barred. It starts with the old name."""
    weights, edges, tolls = dict(truth.weights), list(truth.edges), Counter(truth.tolls)
    barred = set()

    def meant(*terms):
        by_name = len(terms) == 1 and terms[0].name
        ends = terms if terms[1:] else terms[0][:2]
        return [k for k, e in enumerate(edges) if (e.name == by_name if by_name else e[:2] == tuple(ends))]

    for name, *terms in changes:
        if name == "barred":
            barred |= {(terms[0] - 1, k) for k in meant(*terms[1:])}
        elif name != "toll":
            dates = [terms.pop()] if type(terms[-1]) is int else []
            for k in meant(*terms):
                cut = [s for d in dates for a, b in edges[k].spans for s in ((a, min(b, d - 1)), (max(a, d + 1), b))]
                edges[k] = edges[k]._replace(spans=[(a, b) for a, b in cut if a <= b])
        for r in () if name != "toll" else terms[:1] if type(terms[0]) is str else meant(terms[0]):
            if terms[2:]:
                tolls[r, terms[1]] += terms[2]
            elif type(r) is str:
                weights[r] = [weight + terms[1] for weight in weights[r]]
            elif edges[r].weight:
                edges[r] = edges[r]._replace(weight=[weight + terms[1] for weight in edges[r].weight])
    kinds = [kind._replace(class_=f"{kind.class_} {i}") if barred else kind for i, kind in enumerate(truth.kinds)]
    for k, edge in enumerate(edges if barred else ()):
        fit = (i for i, kind in enumerate(truth.kinds) if edge.only is None or kind.class_ in edge.only)
        edges[k] = edge._replace(only=frozenset(kinds[i].class_ for i in fit if (i, k) not in barred))
    return Exhaustive(weights, {}, kinds, truth.leave, edges, truth.junctions, dict(tolls))


def plays_within(truth, horizon, most=inf):
    """As `truth.plays`, without following a player into a dead end, which may be free."""
    starts = count()

    def extend(play, travelling, welfare):
        date, position = len(play) - 1, play[-1]
        if next(starts) > 5 * MOST_PLAYS:
            pytest.skip("too many starts of plays to list")
        least = welfare + sum(truth.alone(i).lowval(0, position[i : i + 1], date) for i in travelling)
        if least <= most and not travelling:
            yield play
        elif least <= most and least < inf and date < horizon:
            for then in truth.successors(position, date):
                total = welfare + sum(truth.rate(i, position, then, date) for i in travelling)
                yield from extend((*play, then), [i for i in travelling if spot(then[i]) != truth.targets[i]], total)

    return extend((truth.start,), [i for i in truth.players if truth.start[i] != truth.targets[i]], 0)


def listed(plays):
    found = list(islice(plays, MOST_PLAYS + 1))
    if len(found) > MOST_PLAYS:
        pytest.skip("too many plays to list")
    return found


def options_for(text, seed, folder, monkeypatch):
    """A query's options for some rules. Seeds take turns at all methods, the loop alone, and the loop last."""
    print(text)
    (folder / "rules.lp").write_text(text)
    if seed % 3 == 2:
        monkeypatch.setattr(tuning, "SMALL_PROGRAM", 1)
        monkeypatch.setattr(tuning, "LARGE_PROGRAM", 0)
    return {"rules": folder / "rules.lp", "plain": seed % 3 == 1}
