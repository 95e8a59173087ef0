"""Guards: the dates at which an edge can be taken, and the ways to write them."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Set
from dataclasses import dataclass
from functools import lru_cache

from tngasp import limits
from tngasp.errors import InputError, quoted
from tngasp.model.fields import listed, whole

Span = tuple[int, int | None]

_NUMBER = r"[+-]?[0-9]{1,40}(?:\.0+)?"
_END = rf"(?:{_NUMBER}|\+?(?:infinity|inf|∞|oo))"
# A date on its own has no leading zero, so that "1 000" is never read as the dates 1 and 0.
_PIECE = re.compile(
    rf"""(?P<open>[\[(\]])\ ?(?P<lo>{_NUMBER})\ ?(?:,|;|\.\.|-(?=\ ?[0-9]))\ ?(?P<hi>{_END})?\ ?(?P<close>[\])\[])
      | \[\ ?(?P<date>{_NUMBER})\ ?\]
      | \{{(?P<set>[0-9,\ ]*)\}} | (?P<never>∅)
      | (?P<first>{_NUMBER})\ ?\.\.(?:\ ?(?P<last>{_END}))?(?![0-9.])
      | (?P<left>[0-9]{{1,40}})\ ?-\ ?(?P<right>[0-9]{{1,40}}|inf)(?![0-9.]|\ ?-)
      | (?P<relation>[<>]=?)\ ?(?P<bound>{_NUMBER})(?![0-9.+-])
      | (?!0[0-9])(?P<bare>{_NUMBER})(?![0-9.+-])""",
    re.VERBOSE,
)
_SIGNS = str.maketrans({"≤": "<=", "≥": ">=", "–": "-"})
_JOIN = re.compile(r"\ ?(?:(?:[,;|∪u]|or)\ ?)?")
_HOW = 'Write whole dates and intervals, such as "[2] [4,5] [7,inf)".'


@dataclass(frozen=True)
class Guard:
    """A set of dates, as sorted spans (first, last) that do not touch. A last date of None means for ever."""

    spans: tuple[Span, ...] = ((0, None),)

    @classmethod
    def of(cls, spans: Iterable[Span]) -> "Guard":
        """The union of any spans."""
        listed = list(spans)
        for first, last in listed:
            if first < 0:
                raise InputError(f"the date {quoted(first)} is negative. Dates start at 0.")
            if last is not None and last < first:
                raise InputError(f"the interval from {quoted(first)} to {quoted(last)} holds no date")
            limits.require("the date", max(first, last or 0), limits.DATE)
        return cls._merged(listed)

    @classmethod
    def _merged(cls, spans: Iterable[Span]) -> "Guard":
        merged: list[Span] = []
        for first, last in sorted(spans, key=lambda span: span[0]):
            if merged and ((end := merged[-1][1]) is None or first <= end + 1):
                merged[-1] = (merged[-1][0], None if end is None or last is None else max(end, last))
            else:
                merged.append((first, last))
        return cls(tuple(merged))

    @classmethod
    def parse(cls, spec: object) -> "Guard":
        """The guard that a file's value, a range or a set spells. None is always open."""
        if spec is None:
            return ALWAYS
        if isinstance(spec, Guard):
            return spec
        if isinstance(spec, str):
            return _from_text(spec)
        if isinstance(spec, range) and spec.step == 1:
            return cls.of([(spec.start, spec.stop - 1)] if spec else [])
        items = list(spec) if isinstance(spec, Set) else listed(spec)
        if items is None:
            return cls.of([_date(spec)])
        if not isinstance(spec, Set | range):
            if not items:
                raise InputError(f'the guard {quoted(spec)} is not clear. Leave it out for always, or write "{{}}".')
            if len(items) == 2:
                _refuse_pair(spec, *(quoted(item).strip('" ').lower() for item in items))
        return cls.of(span for item in items for span in _part(item))

    def first_from(self, date: int) -> int | None:
        """The first date of the guard that is not before `date`."""
        k = bisect_left(self.spans, True, key=lambda span: span[1] is None or span[1] >= date)
        return max(date, self.spans[k][0]) if k < len(self.spans) else None

    def last_until(self, date: int) -> int | None:
        """The last date of the guard that is not after `date`."""
        k = bisect_right(self.spans, date, key=lambda span: span[0])
        if not k:
            return None
        last = self.spans[k - 1][1]
        return date if last is None else min(date, last)

    def within(self, low: int, high: int) -> Iterator[tuple[int, int]]:
        """The spans of the guard, cut to the dates from `low` to `high`."""
        start = bisect_left(self.spans, True, key=lambda span: span[1] is None or span[1] >= low)
        for k in range(start, bisect_right(self.spans, high, key=lambda span: span[0])):
            first, last = self.spans[k]
            yield max(first, low), high if last is None else min(last, high)

    def __or__(self, other: "Guard") -> "Guard":
        return Guard._merged(self.spans + other.spans)

    def __sub__(self, other: "Guard") -> "Guard":
        return (self._complement() | other)._complement()

    def _complement(self) -> "Guard":
        firsts = [0, *(last + 1 for _, last in self.spans if last is not None)]
        lasts = [*(first - 1 for first, _ in self.spans), None]
        return Guard(tuple((first, last) for first, last in zip(firsts, lasts) if last is None or first <= last))

    def __contains__(self, date: int) -> bool:
        return self.first_from(date) == date

    @property
    def settled(self) -> int:
        """The date from which the guard never changes."""
        if not self.spans:
            return 0
        first, last = self.spans[-1]
        return first if last is None else last + 1

    def without(self, dates: Iterable[int]) -> "Guard":
        """This guard, closed at some dates."""
        closed = sorted(set(dates))
        spans: list[Span] = []
        for first, last in self.spans:
            for date in closed[bisect_left(closed, first) : None if last is None else bisect_left(closed, last + 1)]:
                if first < date:
                    spans.append((first, date - 1))
                first = date + 1
            if last is None or first <= last:
                spans.append((first, last))
        return Guard.of(spans)

    def __str__(self) -> str:
        pieces = (f"[{a},inf)" if b is None else f"[{a}]" if a == b else f"[{a},{b}]" for a, b in self.spans)
        return " ".join(pieces) or "{}"


ALWAYS = Guard()


def _date(value: object) -> Span:
    try:
        return whole(value), whole(value)
    except InputError:
        raise InputError(f"the guard holds {quoted(value)}, which is not a date. {_HOW}") from None


def _part(item: object) -> Iterable[Span]:
    """An item of a list: a date, text, a range, or [first, last], where a last of inf or null is for ever."""
    if isinstance(item, str | range):
        return Guard.parse(item).spans
    ends = listed(item)
    if ends is None:
        return [_date(item)]
    if len(ends) not in (1, 2):
        raise InputError(f"the guard holds {quoted(item)}, which is not an interval [first, last]")
    endless = ends[-1] is None or re.fullmatch(rf"(?!{_NUMBER}){_END}", quoted(ends[-1]).strip('" ').lower())
    return [(_date(ends[0])[0], None if endless else _date(ends[-1])[0])]


def _refuse_pair(spec: object, a: str, b: str) -> None:
    """Refuse two bare numbers, which some people mean as an interval and others as a list."""
    if not re.fullmatch(_NUMBER, a) or not re.fullmatch(_END, b):
        return
    if not b[-1].isdigit():
        raise InputError(f'the guard {quoted(spec)} is not clear. Write "[{a},inf)", with the quotes.')
    raise InputError(
        f"the guard {quoted(spec)} could be an interval or two dates. "
        f'Write "[{a},{b}]", with the quotes, for the interval, or "[{a}] [{b}]" for the two dates.'
    )


@lru_cache(maxsize=4096)
def _from_text(spec: str) -> Guard:
    source = " ".join(spec.lower().translate(_SIGNS).split())
    if nested := re.fullmatch(r"\[ ?(\[.*[\])]) ?\]", source):
        source = nested[1]
    if "<" in source and ">" in source and not re.search("or|[u∪|]", source):
        raise InputError(
            f"the guard {quoted(spec)} could mean both conditions or either. "
            'Write an interval such as "[2,4]" for both, or join them with "or".'
        )
    if pair := re.fullmatch(rf"({_NUMBER}) ?, ?({_END})", source):
        _refuse_pair(spec, *pair.groups())
    if not source:
        raise InputError('the guard is empty. Leave it out for an edge that is always open, or write "{}" for never.')
    spans: list[Span] = []
    position = 0
    while position < len(source):
        piece = _PIECE.match(source, position)
        if not piece:
            rest = f" from {quoted(source[position:])} on" if position else ""
            raise InputError(f"cannot read the guard {quoted(spec)}{rest}. {_HOW}")
        spans += _piece(piece)
        join = _JOIN.match(source, piece.end())
        position = join.end() if join and join.end() < len(source) else piece.end()
    return Guard.of(spans)


def _piece(piece: re.Match[str]) -> list[Span]:
    if piece["never"]:
        return []
    if piece["set"] is not None:
        return [(date, date) for date in map(whole, piece["set"].replace(",", " ").split())]
    if single := piece["date"] or piece["bare"]:
        return [(whole(single), whole(single))]
    if relation := piece["relation"]:
        bound = whole(piece["bound"])
        return [(bound + (relation == ">"), None) if relation[0] == ">" else (0, bound - (relation == "<"))]
    first = whole(piece["lo"] or piece["first"] or piece["left"]) + (piece["open"] in ("(", "]"))
    end = piece["hi"] or piece["last"] or piece["right"]
    last = whole(end) - (piece["close"] in (")", "[")) if end and end[-1].isdigit() else None
    if last is not None and last < first:
        raise InputError(f"the interval {quoted(piece[0])} of the guard holds no date")
    return [(first, last)]
