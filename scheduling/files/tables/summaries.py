"""Which rows sum up other rows: totals, averages, minima and maxima, on top, at the foot or in between.

Three signs count: a word for it, the arithmetic, and a name that is unlike those of the other rows. Small numbers add
up by chance, so a row that is named like the others is never taken for a summary.
"""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import lru_cache
from statistics import fmean, median, stdev
from typing import NamedTuple

from scheduling.files.spellings.measures import plain_text

_TOTAL_WORDS = (
    r"(?:grand ?|sub ?-?|sous[ -]|zwischen|gesamt|teil|end)?"
    r"(?:total[es]?|totales|totaal|totalt|sum[ame]?|summ[ae]|somm[ae]|soma|gesamt|ergebnis|insgesamt|overall|razem|"
    r"celkem|spolu|osszesen|yhteensa|toplam|ukupno|skupaj|"
    r"i ?alt|итого|всего|сумма|разом|συνολο|合計|合计|総計|总计|小計|"
    r"小计|합계|σ)"  # noqa: RUF001
)
_WORDS = {
    "totals": _TOTAL_WORDS,
    "averages": r"average|avg|mean|mittelwert|durchschnitt|schnitt|moyenne|promedio|media|gemiddelde?|srednia|平均|ø",
    "maxima": r"max|maximum|maximo|longest|largest|highest",
    "minima": r"min|minimum|minimo|shortest|smallest|lowest",
    "medians": r"median[ae]?",
    "counts": r"count|anzahl",
    "deviations": r"std ?dev|standard deviation",
}
_WORD = re.compile(rf"\b(?:{'|'.join(f'(?P<{holds}>{words})' for holds, words in _WORDS.items())})\b")
_FILLERS = re.compile(r"\b(?:all|of|the|orders?|jobs?|times?|hours|minutes|general|h)\b|[\W_]")
_GROUPS_REMEMBERED = 40
_SUMS_ROUNDED = 0.01  # A sheet adds up values that it shows rounded.


class _Name(Enum):
    LIKE_THE_OTHERS = auto()
    UNCLEAR = auto()  # The rows' names follow no pattern.
    ODD = auto()
    MISSING = auto()


class Word(NamedTuple):
    """A word for a summary in a row. It `is_alone` if the cell holds nothing else."""

    holds: str
    is_alone: bool

    @property
    def is_total(self) -> bool:
        return self.holds == "totals"


@dataclass(frozen=True)
class Entry:
    """A row. `name` is `None` in a table without names, and `amounts` are of the columns that can be added up.

    A row `has_details` if it holds what only a row of data would, such as a deadline. `remark` is a word for a total
    in a cell other than its name.
    """

    index: int
    name: str | None
    amounts: tuple[float | None, ...]
    is_hidden: bool
    has_details: bool
    is_complete: bool
    remark: Word | None


class Verdict(NamedTuple):
    """What a summary holds. With a `doubt`, the user has to say whether it is one."""

    holds: str
    doubt: str = ""


@lru_cache(maxsize=16_384)
def word_in(text: str) -> Word | None:
    plain = plain_text(text[:200])
    found = [str(word.lastgroup) for word in _WORD.finditer(plain)]
    is_alone = not _FILLERS.sub("", _WORD.sub("", plain))
    return Word(max(found), is_alone) if found else None


def find_summaries(entries: Sequence[Entry], *, skips_doubts: bool) -> dict[int, Verdict]:
    """By the rows' indexes. A summary that is found leaves the sums, which can bring the next one to light."""
    search = _Search(entries, skips_doubts)
    while search.look_again():
        pass
    return search.doubts | search.found


@dataclass
class _Run:
    """The rows of data on one side of a row. A group starts after each summary."""

    rows: list[tuple[float, ...]] = field(default_factory=list)
    sums: list[tuple[float, ...]] = field(default_factory=list)
    starts: list[int] = field(default_factory=lambda: [0])

    def add(self, amounts: Sequence[float | None]) -> None:
        self.rows.append(tuple(amount or 0 for amount in amounts))
        self.sums.append(tuple(map(sum, zip(self.rows[-1], *self.sums[-1:], strict=True))))

    def end_group(self) -> None:
        if self.starts[-1] < len(self.rows):
            self.starts = [0, *self.starts[1:][-_GROUPS_REMEMBERED:], len(self.rows)]

    def rows_summed(self, amounts: Sequence[float | None], tolerance: float) -> int:
        """How many rows add up to these amounts; 0 if no group does."""
        for start in (start for start in self.starts if start < len(self.rows)):
            before = self.sums[start - 1] if start else (0.0,) * len(amounts)
            triples = zip(amounts, before, self.sums[-1], strict=True)
            if any(amounts) and all(_agree(it, end - first, tolerance) for it, first, end in triples if it):
                return len(self.rows) - start
        return 0

    def is_exceeded_by(self, amounts: Sequence[float | None]) -> bool:
        """Whether these are more than any row of the last group, as a total that is out of date would be."""
        return sum(filter(None, amounts)) > max(map(sum, self.rows[self.starts[-1] :]), default=math.inf)

    def statistic(self, amounts: Sequence[float | None], tolerance: float, *wanted: str) -> tuple[str, int]:
        """Which of the wanted figures of a group these amounts are, and of how many rows."""
        for start in {0, *self.starts[-2:]}:
            columns = list(zip(*self.rows[start:], strict=True))
            for holds, figure in ((it, _FIGURES[it]) for it in wanted if columns[:1] and any(amounts)):
                # An average is often shown without its decimals.
                slack = 0.5 if figure is fmean and tolerance else 0
                pairs = zip(amounts, columns, strict=True)
                if all(_agree(it, figure(column), tolerance, slack) for it, column in pairs if it is not None):
                    return holds, len(self.rows) - start
        return "", 0


_FIGURES: dict[str, Callable[[Sequence[float]], float]] = {
    "averages": fmean,
    "maxima": max,
    "minima": min,
    "medians": median,
    "counts": len,
    "deviations": lambda values: stdev(values) if len(values) > 1 else 0,
}


class _Search:
    def __init__(self, entries: Sequence[Entry], skips_doubts: bool) -> None:
        self._entries, self._skips_doubts = entries, skips_doubts
        self._names = dict(zip((entry.index for entry in entries), _names(entries), strict=True))
        self._words = {entry.index: word for entry in entries if (word := self._word(entry))}
        self.found: dict[int, Verdict] = {}
        self.doubts: dict[int, Verdict] = {}

    def look_again(self) -> bool:
        """Whether it found more. A total can leave out hidden rows, and a row with a word may yet be data."""
        before, self.doubts = len(self.found), {}
        if not self._words and set(self._names.values()) <= {_Name.LIKE_THE_OTHERS}:
            return False
        hidden, worded = {entry.index for entry in self._entries if entry.is_hidden}, set(self._words)
        for left_out in dict.fromkeys(map(frozenset, (worded, (), worded | hidden, hidden))):
            self._find_total_of_all(left_out)
            self._scan(self._entries, left_out, is_downwards=True)
            self._scan(self._entries[::-1], left_out, is_downwards=False)
        self.doubts = {index: doubt for index, doubt in self.doubts.items() if index not in self.found}
        if self._skips_doubts and len(self.found) == before:
            self.found |= {index: Verdict(doubt.holds) for index, doubt in self.doubts.items()}
        return len(self.found) > before

    def _word(self, entry: Entry) -> Word | None:
        name = self._names[entry.index]
        own = word_in(entry.name or "") if name is not _Name.LIKE_THE_OTHERS else None
        if own or not entry.remark:
            return own
        # Beside a name, "Total" can be a customer, and "Average" a priority.
        return entry.remark if name is _Name.MISSING else Word("totals", False) if entry.remark.is_total else None

    def _find_total_of_all(self, left_out: frozenset[int]) -> None:
        """Sorting a sheet can leave its total anywhere."""
        run = _Run()
        for entry in (it for it in self._entries if it.index not in self.found and it.index not in left_out):
            run.add(entry.amounts)
        for entry in (it for it in self._entries if it.index in left_out and it.index in self._words):
            if self._words[entry.index].is_total and run.rows_summed(entry.amounts, _SUMS_ROUNDED) >= 2:
                self.found[entry.index] = Verdict("totals")

    def _scan(self, entries: Sequence[Entry], left_out: frozenset[int], *, is_downwards: bool) -> None:
        run, follows = _Run(), False
        ordinary = [at for at, entry in enumerate(entries) if not self._stands_out(entry)]
        for at, entry in enumerate(entries):
            if entry.index not in self.found:
                is_outer = at >= max(ordinary[-1:], default=len(entries) - 1)
                verdict = self._judge(entry, run, is_outer=is_outer, follows=follows, is_downwards=is_downwards)
                if verdict and verdict.doubt:
                    self.doubts.setdefault(entry.index, verdict)
                elif verdict:
                    self.found[entry.index] = verdict
            if follows := entry.index in self.found:
                run.end_group()
            elif entry.index not in left_out:
                run.add(entry.amounts)

    def _stands_out(self, entry: Entry) -> bool:
        is_odd = self._names[entry.index] in (_Name.ODD, _Name.MISSING) and entry.name is not None
        return entry.index in self.found or entry.index in self._words or (is_odd and not entry.has_details)

    def _judge(self, entry: Entry, run: _Run, *, is_outer: bool, follows: bool, is_downwards: bool) -> Verdict | None:
        word, name = self._words.get(entry.index), self._names[entry.index]
        if word and word.is_alone and not entry.is_complete:
            return Verdict(word.holds)
        if word and word.is_total:
            summed = run.rows_summed(entry.amounts, _SUMS_ROUNDED)
            one_is_enough = word.is_alone or (name is not _Name.LIKE_THE_OTHERS and bool(self.found))
            if summed >= (1 if one_is_enough and (is_downwards or is_outer or self.found) else 2):
                return Verdict("totals")
            if word.is_alone and run.rows and (is_outer or run.is_exceeded_by(entry.amounts)):
                return Verdict("totals", "is called a total, but does not add up the other rows")
            return None
        if word:
            holds, count = run.statistic(entry.amounts, _SUMS_ROUNDED, word.holds)
            if count >= 2 and (is_outer or follows or (word.is_alone and holds == "averages")):
                return Verdict(holds)
            if word.is_alone and run.rows and (count >= 2 or (is_outer and (follows or name is not _Name.UNCLEAR))):
                return Verdict(word.holds, "is named like a summary, but its figures do not show that it is one")
        if name is _Name.LIKE_THE_OTHERS or entry.has_details:
            return None
        return self._judge_by_figures(entry, run, is_outer=is_outer, follows=follows)

    def _judge_by_figures(self, entry: Entry, run: _Run, *, is_outer: bool, follows: bool) -> Verdict | None:
        """The weaker the sign in the name, the more figures it takes to rule out a coincidence."""
        name, figures = self._names[entry.index], sum(map(bool, entry.amounts))
        summed = run.rows_summed(entry.amounts, 0)
        is_strong = summed >= (3 if figures > 1 else 4)
        is_unnamed = name is _Name.MISSING and entry.name is not None
        if (is_unnamed and summed >= 2) or (name is _Name.ODD and is_strong and (is_outer or figures > 1)):
            return Verdict("totals")
        is_worth_asking = is_outer or (figures > 1 and entry.name is not None)
        if (is_strong and is_worth_asking) or (name is _Name.ODD and summed >= 2 and is_worth_asking):
            return Verdict("totals", "adds up other rows, but is not called a total")
        if is_outer and entry.name is not None and (follows or name is not _Name.UNCLEAR):
            holds, count = run.statistic(entry.amounts, 0, "averages", "maxima", "minima")
            if count >= 3 and follows and name is not _Name.UNCLEAR:
                return Verdict(holds)
            if count >= 3 and len(set(run.rows)) > 1 and (follows or holds == "averages" or figures > 1):
                return Verdict(holds, f"holds the {holds} of the other rows")
            if follows and name is _Name.ODD and run.rows:
                return Verdict("a summary", "stands among the summaries, and is not named like the other rows")
        return None


def _agree(stated: float, figure: float, tolerance: float, slack: float = 0) -> bool:
    """Without a tolerance, only the decimals that a sheet could have cut off may differ."""
    if stated.is_integer():
        return math.isclose(stated, figure, rel_tol=tolerance or 1e-9, abs_tol=slack)
    return math.isclose(stated, figure, rel_tol=_SUMS_ROUNDED if tolerance else _SUMS_ROUNDED / 4, abs_tol=slack / 10)


def _names(entries: Sequence[Entry]) -> Iterator[_Name]:
    """Names are alike if they have one shape, such as letters and then digits."""
    shapes = [_shape(entry.name) if entry.name else "" for entry in entries]
    counts = Counter(
        shape for shape, entry in zip(shapes, entries, strict=True) if shape and not word_in(entry.name or "")
    )
    numbered = sum(count for shape, count in counts.items() if "9" in shape)
    usual, most = counts.most_common(1)[0] if counts else ("", 0)
    for shape in shapes:
        if not shape:
            yield _Name.MISSING
        elif shape == usual and most > 1:
            yield _Name.LIKE_THE_OTHERS
        elif 2 * numbered > counts.total() and "9" not in shape:
            yield _Name.ODD
        else:
            yield _Name.ODD if 2 * most > counts.total() and most > 1 and "9" not in shape else _Name.UNCLEAR


def _shape(name: str) -> str:
    """
    >>> _shape("A-101"), _shape("Week 10"), _shape("B")
    ('a-9', 'week 9', 'a')
    """
    return re.sub(r"(?<![^\W\d])[^\W\d]{1,2}(?![^\W\d])", "a", re.sub(r"\d+", "9", name[:200].casefold()))
