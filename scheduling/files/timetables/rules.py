"""Timetables in a sentence, such as "every 8 hours from 06:00, 2 vehicles"."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from datetime import date, time, timedelta
from itertools import count, islice, pairwise, takewhile

from scheduling.common.case import MOST_DEPARTURES, Anchor, Departure
from scheduling.common.clock import canonical_unit, seconds_in
from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import Number, exact, simplest
from scheduling.common.records import quote
from scheduling.common.weekdays import WEEKDAY_NAMES, WEEKDAYS_PATTERN, parse_weekdays
from scheduling.files.spellings.dates import DAY, Stamp
from scheduling.files.tables.calendar import DEPARTURE_TIMES, Calendar
from scheduling.files.timetables.departures import Workload, merged

EXAMPLE = "every 8 hours from 06:00, 2 vehicles"

_LONGEST_RULE = 500
_ADVERBS = {"hourly": "every hour", "daily": "every day", "weekly": "every week", "half an hour": "30 min"}
_WORDS = {"half hour": "30 min", "midnight": "00:00", "noon": "12:00", "other": "2", "each day": "every day"}
_COUNTS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve")
_SPELT_OUT = _ADVERBS | _WORDS | {word: str(number) for number, word in enumerate(_COUNTS, 1)}

_VEHICLE = r"(?:vehicle|truck|lorry|lorrie|van|wagon|train|car|trailer)s?"
_NUMBER = r"\d+(?:[./]\d+)?"
_UNIT = r"(?!(?:except|from|at|starting|beginning|first|until|till|to|through|for|with|and|each|every|up)\b)[^\W\d]+"
_CLOCK = r"\d{1,2}(?::\d\d){0,2} ?[ap]m\b|\d{1,2}(?::\d\d){1,2}"
_HOUR_OF_THE_DAY = re.compile(r"(?<![\d:./-])(?:(\d\d?)(?:\.([0-5]\d))?|(\d?\d)([0-5]\d))(?: ?h(?:rs)?)?(?=$|,| and)")
_MOMENT = rf"\d{{4}}-\d\d-\d\d(?:(?:t| at | )(?:{_CLOCK}))?|{_CLOCK}|{_NUMBER}(?: ?{_UNIT})?"
_DAYS = re.compile(rf"(?:\b(?:on|every(?! day)|each) )?(?!daily|every day)({WEEKDAYS_PATTERN})")
# In the order in which they are taken out of the sentence.
_CLAUSES = {
    "vehicles": rf"(?:with )?(?<![\w:.-])(\d+|unlimited) {_VEHICLE}\b(?: each(?: time)?| at a time| per departure)?",
    "times": r"(?:for )?(?<![\w:.-])(\d+) (?:times|departures?)\b",
    "every": rf"\bevery ?(\d+:\d\d(?: ?h(?:ours)?\b)?|{_NUMBER}(?: ?{_UNIT})?|{_UNIT})",
    "for": rf"\bfor ({_NUMBER}(?: ?{_UNIT})?)",
    "until": rf"\b(?:until|till|up to|to|through) ({_MOMENT})",
    "from": rf"\b(?:(?:starting|beginning|first)(?: at| from| on)?|from) ({_MOMENT})",
    "at": rf"\bat ((?:{_MOMENT})(?:(?:,? and |, ?)(?:{_MOMENT}))*)",
}


def is_rule(text: str) -> bool:
    """Whether this is meant as a rule, right or wrong, and not as a table or a file's name."""
    plain = text.strip().casefold()
    # One weekday with a time is a departure, and with "at" or several days it is a rule.
    days = _DAYS.search(plain[:_LONGEST_RULE])
    has_days = days and (len(parse_weekdays(days[1])) > 1 or days[1].endswith("s") or " at " in plain)
    return "\n" not in plain and bool(has_days or re.search(r"(^|[\s,])(every|hourly|daily|weekly)(\s|,|\d|$)", plain))


def rule_departures(text: str, calendar: Calendar, workload: Workload) -> tuple[Departure, ...]:
    """The departures of a rule. What it leaves open is added to the calendar's notes."""
    if len(text) > _LONGEST_RULE:
        raise InvalidInputError.at("", f"a rule has at most {_LONGEST_RULE} characters")
    rules = [_clauses(part) for part in _parts(text)]
    # "Mon-Fri at 10, Sat at 8 for 2 weeks" ends as a whole.
    end = {name: rules[-1][name] for name in ("for", "until") if name in rules[-1] and "days" in rules[-1]}
    return merged([it for rule in rules for it in _departures(end | rule, calendar, workload)], calendar)


def _parts(text: str) -> list[str]:
    """Weekdays that follow other weekdays' times start a rule of their own."""
    rest = " ".join(text.casefold().split())
    starts = [
        found.start()
        for found in _DAYS.finditer(rest)
        if not re.search(r"(until|till|to|from) $", rest[: found.start()])
    ]
    cuts = [0, *(start for before, start in pairwise(starts) if re.search(r"\d", rest[before:start])), len(rest)]
    return [rest[start:end] for start, end in pairwise(cuts)]


def _departures(clauses: dict[str, str], calendar: Calendar, workload: Workload) -> list[Departure]:
    interval = _length(clauses["every"], calendar)
    if not interval:
        raise InvalidInputError.at("", f"found {quote('every ' + clauses['every'])}, expected an interval above 0")
    vehicles = None if clauses.get("vehicles") == "unlimited" else int(clauses.get("vehicles", 1))
    if "vehicles" not in clauses:
        calendar.note("The rule names no vehicles, so each departure has one.")
    clauses = _with_clock_times(clauses, interval, calendar)
    calendar.anchors[DEPARTURE_TIMES] = _anchor(clauses)
    firsts = _firsts(clauses, interval, calendar)
    endless: Iterator[Number] = (simplest(first + turn * interval) for turn in count() for first in firsts)
    if "days" in clauses:
        endless, clauses = _on_weekdays(endless, clauses, interval, calendar)
    times = _until_the_end(islice(endless, MOST_DEPARTURES + 1), clauses, firsts[0], calendar)
    if not clauses.keys() & {"times", "for", "until"}:
        times = times[: _enough(times, vehicles, workload)]
        calendar.notes.append(
            f"The rule has no end, so it runs until {calendar.show(times[-1])}: "
            "long enough to carry all orders in any sequence."
        )
    if not times:
        raise InvalidInputError.at("", "the rule ends before its first departure")
    if len(times) > MOST_DEPARTURES:
        cause = f"the rule gives more than {MOST_DEPARTURES:,} departures; give an earlier end or a longer interval"
        raise InvalidInputError.at("", cause)
    return [Departure(time=it, vehicles=vehicles) for it in times]


def _clauses(text: str) -> dict[str, str]:
    rest = text.replace("a.m.", "am").replace("p.m.", "pm")
    clauses = {}
    if (days := _DAYS.search(rest)) and len(parse_weekdays(days[1])) < len(WEEKDAY_NAMES):
        after = re.sub(rf"^[:,]? ?(?=\d(?![\d ]*(?:{_VEHICLE}|times)))", "at ", rest[days.end() :].strip())
        before, clauses["days"] = rest[: days.start()], days[1]
        if before.endswith("except "):
            others = (name for day, name in enumerate(WEEKDAY_NAMES) if day not in parse_weekdays(days[1]))
            before, clauses["days"] = before.removesuffix("except "), ", ".join(others).casefold()
        rest = f"{before} {after}"
        rest = rest if re.search(r"\b(every|hourly|daily)\b", rest) else f"every day {rest}"
    elif days and not re.search(r"\b(every|daily)\b", rest):
        rest = f"daily at {rest[days.end() :].strip().removeprefix('at ')}"
    rest = re.sub(rf"\b({'|'.join(_SPELT_OUT)})\b", lambda word: _SPELT_OUT[word[0]], rest)
    rest = re.sub(r"\b(\d\d?)(?:[.:](\d\d))? ?(?:o'?clock|uhr)\b", lambda it: f"{it[1]}:{it[2] or '00'}", rest)
    rest = re.sub(r"(?<!every )\b(\d\d?)(?:h|\.(?=\d\d ?[ap]m))(\d\d)", r"\1:\2", rest)
    rest = re.sub(r"(?<=every )(\d+),(\d\d?) (?!" + _VEHICLE + ")", r"\1.\2 ", rest)
    for name, pattern in _CLAUSES.items():
        if found := re.search(pattern, rest):
            clauses[name], rest = found[1], f"{rest[: found.start()]};{rest[found.end() :]}"
    unread = re.sub(r"[;,]|\.(?!\d)|\b(and|departures?|leaves?|departs?|a vehicle|a truck)\b", " ", rest).strip()
    if unread or "every" not in clauses:
        cause = f"cannot read {quote(' '.join(unread.split()))} in the rule" if unread else "the rule has no interval"
        raise InvalidInputError.at(
            "", f'{cause}; write it like "{EXAMPLE}", with "until 22:00" or "10 times" to end it'
        )
    return clauses


def _with_clock_times(clauses: dict[str, str], interval: Number, calendar: Calendar) -> dict[str, str]:
    """In a rule by the day, "at 8 and 18" are hours of the day. In any other, they count from the start."""

    def as_a_clock(found: re.Match[str]) -> str:
        hours, minutes = found[1] or found[3], found[2] or found[4] or "00"
        is_a_count = found[3] and canonical_unit(calendar.unit) in ("min", "s") and not hours.startswith("0")
        return found[0] if int(hours) > 24 or is_a_count else f"{hours}:{minutes}"

    has_a_unit = re.search(r"[a-z:]", clauses["every"]) and seconds_in(calendar.unit)
    names: list[str] = [name for name in ("at", "from") if name in clauses]
    if "days" in clauses and not names and clauses["every"] == "day":
        raise InvalidInputError.at("", 'the rule names no time of day; write it like "Mon-Fri at 10:00 and 15:00"')
    if "days" in clauses or (has_a_unit and not interval % calendar.length(DAY)):
        names += ["until"] * ("until" in clauses and "days" in clauses)
        return clauses | {name: _HOUR_OF_THE_DAY.sub(as_a_clock, clauses[name]) for name in names}
    has_numbers = any(re.fullmatch(r"[\d., and]+", clauses[name]) for name in names)
    if has_numbers and calendar.start and calendar.start.time() != time():
        calendar.notes.append("Plain numbers in the rule count from the start. For a clock time, write it like 06:00.")
    return clauses


def _on_weekdays(
    times: Iterator[Number], clauses: dict[str, str], interval: Number, calendar: Calendar
) -> tuple[Iterator[Number], dict[str, str]]:
    """Those of the times that fall on the rule's weekdays. Hours from one clock time until another are of each day."""
    days, day = parse_weekdays(clauses["days"]), calendar.length(DAY)
    if interval > day:
        raise InvalidInputError.at("", "a rule with weekdays repeats by the day or more often")
    if interval < day and all(re.fullmatch(_CLOCK, clauses.get(name, "")) for name in ("from", "until")):
        first, last = (calendar.on_day(_since_midnight(clauses[name]), 1) for name in ("from", "until"))
        turns = range(min(MOST_DEPARTURES, ((last - first) % day) // interval + 1))
        times = (simplest(it) for n in count() for turn in turns if (it := first + n * day + turn * interval) >= 0)
        clauses = {name: value for name, value in clauses.items() if name != "until"}
    monday = calendar.day_of(calendar.since_start(Stamp((0,), DAY / 2)))
    tried = islice(times, len(WEEKDAY_NAMES) * (MOST_DEPARTURES + 1) + 1)
    return (it for it in tried if (calendar.day_of(it) - monday) % len(WEEKDAY_NAMES) in days), clauses


def _anchor(clauses: dict[str, str]) -> Anchor | None:
    given = " ".join(clauses.get(name, "") for name in ("from", "at"))
    if re.search(r"\d{4}-\d\d-\d\d", given):
        return "date"
    return "week" if "days" in clauses else "day" if re.search(_CLOCK, given) else None


def _firsts(clauses: dict[str, str], interval: Number, calendar: Calendar) -> list[Number]:
    """The departures of the first round, which repeat after each interval."""
    begin = _moment(clauses["from"], calendar, 0) if "from" in clauses else None
    if "at" in clauses:
        firsts = sorted(_moment(part, calendar, begin or 0) for part in re.split(r",? and |, ?", clauses["at"]))
        if firsts[-1] - firsts[0] >= interval:
            raise InvalidInputError.at("", f"the times {quote(clauses['at'])} lie further apart than the interval")
        return firsts
    if begin and re.fullmatch(_CLOCK, clauses["from"]) and calendar.on_day(_since_midnight(clauses["from"]), 1) < 0:
        calendar.notes.append(f"The case starts later than {clauses['from']}, so the rule begins on the next day.")
    if begin is None:
        calendar.notes.append(f"The rule names no first departure, so that is at {calendar.show(interval)}.")
    return [interval if begin is None else begin]


def _until_the_end(times: Iterator[Number], clauses: dict[str, str], first: Number, calendar: Calendar) -> list[Number]:
    if "times" in clauses:
        times = islice(times, min(int(clauses["times"]), MOST_DEPARTURES + 1))
    if "for" in clauses:
        beyond = first + _length(clauses["for"], calendar)
        times = takewhile(lambda it: it < beyond, times)
    if "until" in clauses:
        last = _moment(clauses["until"], calendar, first)
        if last == first and re.fullmatch(_CLOCK, clauses["until"]):
            last += calendar.length(DAY)
        elif re.fullmatch(r"\d+-\d+-\d+", clauses["until"]):  # A date stands for all of that day.
            last += calendar.length(DAY - timedelta(milliseconds=1))
        times = takewhile(lambda it: it <= last, times)
    return list(times)


def _enough(times: list[Number], vehicles: int | None, workload: Workload) -> int:
    """Departures until all orders are made, and then places for all of them, so that a later one improves no plan."""
    if vehicles == 0:
        raise InvalidInputError.at("", "found 0 vehicles, with which the orders are never carried")
    places = vehicles * workload.capacity if vehicles and workload.capacity else workload.units
    return bisect_left(times, workload.made) + -(-workload.units // places)


def _length(text: str, calendar: Calendar) -> Number:
    if clock := re.match(r"(\d{1,6}):([0-5]\d)", text):
        return calendar.length(timedelta(hours=int(clock[1]), minutes=int(clock[2])))
    digits = re.match(r"[\d./:]*", text)
    unit = text[digits.end() if digits else 0 :].strip()
    try:
        value = exact((digits and digits[0]) or 1)
    except ValueError:
        raise InvalidInputError.at("", f"found {quote(text)}, expected a time such as 8 hours or 1:30") from None
    if not unit or unit.rstrip("s") == calendar.unit.casefold().rstrip("s") != "":
        return value
    if canonical_unit(unit) is None:
        raise InvalidInputError.at("", f"found {quote(unit)} in the rule, expected minutes, hours, days or weeks")
    return calendar.convert(value, unit)


def _moment(text: str, calendar: Calendar, not_before: Number) -> Number:
    if dated := re.fullmatch(r"(\d{4}-\d\d-\d\d)(?:t| at | )?(.*)", text):
        try:
            return calendar.place(Stamp(date.fromisoformat(dated[1]), _since_midnight(dated[2] or "0:00")))
        except (ValueError, OverflowError):
            raise InvalidInputError.at("", f"found {quote(dated[1])}, expected a date such as 2026-03-02") from None
    if re.fullmatch(_CLOCK, text):
        return calendar.at_clock(_since_midnight(text), not_before)
    return _length(text, calendar)


def _since_midnight(text: str) -> timedelta:
    hours, minutes, seconds, *_ = (*map(int, re.findall(r"\d+", text)), 0, 0)
    is_half_day = text.endswith("m")
    clock = timedelta(hours=hours % 12 + 12 * text.endswith("pm") if is_half_day else hours, minutes=minutes)
    if max(minutes, seconds) > 59 or clock > DAY or (is_half_day and not 1 <= hours <= 12):
        raise InvalidInputError.at("", f"found {quote(text)}, expected a clock time such as 06:00")
    return clock + timedelta(seconds=seconds)
