"""A class's exercises as one zip: what the students get, and apart from it the teacher's key."""

import io
import re
import zipfile
from collections.abc import Sequence
from typing import Literal
from urllib.parse import urlsplit

from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import to_json
from scheduling.common.records import quote
from scheduling.files.cases import links
from scheduling.files.cases.case_file import case_text
from scheduling.files.results.exports import table_csv
from scheduling.files.results.family import FileRow
from scheduling.files.sheets.writing import Book
from scheduling.interstage.plan import Plan, Point
from scheduling.teaching.exercises import Exercise
from scheduling.wording import deal, names, tables, units

Page = Literal["case", "plan", "negotiate"]
LOCAL_ADDRESS = "http://127.0.0.1:8501"
_LONGEST_ADDRESS = 500

QUESTIONS = (
    "The manufacturer dominates. Find the finish time and the transport cost. This is the benchmark.",
    "Find both figures when the 3PL dominates.",
    "Find both figures when the 3PL negotiates.",
    "The parties coordinate, and the promise is waived. List the efficient plans.",
    "Which would each party pick, of those no worse than the benchmark? Give both prices of dominance.",
    "Find the largest joint saving. Who pays whom, and how much, to split it evenly?",
)


def checked_address(text: str) -> str:
    """Where students reach the dashboard. It is only written into links, and never visited.

    >>> checked_address(" https://example.org/interstage/ ")
    'https://example.org/interstage'
    """
    address = text.strip().rstrip("/")
    try:
        parts = urlsplit(address)
        is_web = parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0
    except ValueError:
        is_web = False
    if not is_web or re.search(r"[\s?#]", address) or not address.isprintable() or len(address) > _LONGEST_ADDRESS:
        raise InvalidInputError.at("address", f"found {quote(text)}, expected one such as {LOCAL_ADDRESS}")
    return address


def exercise_zip(exercises: Sequence[Exercise], seed: int, address: str = LOCAL_ADDRESS, page: Page = "case") -> bytes:
    target = f"{checked_address(address)}/{page}"
    files: dict[str, bytes] = {}
    listed: list[FileRow] = []
    for number, exercise in enumerate(exercises, 1):
        words = "_".join(re.findall(r"\w+", exercise.student.lower()))[:50]
        stem = f"{number:0{len(str(len(exercises)))}}_{words or 'student'}"
        link = links.link_to(target, links.encode_link(exercise.case))
        assert link  # These cases take a tenth of what a link holds.
        files[f"students/{stem}.json"] = case_text(exercise.case).encode()
        files[f"students/{stem}.txt"] = handout(exercise, link).encode()
        listed.append({"Student": exercise.student, "Case file": f"{stem}.json", "Link": link})
    files["teacher/links.csv"] = table_csv(listed)
    files["teacher/answer_key.csv"] = table_csv([{**row} for row in answer_rows(exercises)])
    files["teacher/answer_key.xlsx"] = _key_workbook(exercises, seed)
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, file in files.items():
            archive.writestr(name, file)
    return content.getvalue()


def handout(exercise: Exercise, link: str) -> str:
    """All that is needed to work the exercise on paper."""
    case, show = exercise.case, units.number
    regular, express = case.regular, case.express
    assert regular
    assert express
    lines = [
        case.name,
        "",
        "Each order is made at M1, carried by the 3PL, and finished at M2. The figures are made up.",
        "",
        "Order    M1    M2",
        *(f"{order.id:<5}{show(order.m1):>6}{show(order.m2):>6}" for order in case.orders),
        "",
        f"Regular vehicles hold {regular.capacity}, take {show(regular.travel)} and cost {show(regular.cost)} a trip.",
        f"One leaves at each of these times: {'; '.join(show(it.time) for it in regular.departures)}.",
        f"Express vehicles hold {express.capacity}, take {show(express.travel)} and cost {show(express.cost)} a trip.",
        "Any number of them can leave at any time.",
        f"The promise: an order reaches M2 at most {show(case.responsiveness or 0)} after it leaves M1.",
        f"Time is worth {deal.rate(case, exercise.sharing.time_value)} to the manufacturer.",
        "",
        *(f"{number}. {question}" for number, question in enumerate(QUESTIONS, 1)),
        "",
        f"Open the case: {link}",
    ]
    return "\n".join(lines) + "\n"


def answer_rows(exercises: Sequence[Exercise]) -> list[tables.Row]:
    """A row for each student, with the columns numbered as the questions are."""
    return [
        {
            "Student": it.student,
            **{f"{n}. {names.TITLES[one.scenario]}": _pair(one.point) for n, one in enumerate(it.outcomes, 1)},
            "4. Efficient plans": "; ".join(map(_pair, it.coordination.front)),
            f"5. {names.MANUFACTURER_PICK}": _pair(it.picks.manufacturer_first),
            f"5. {names.PROVIDER_PICK}": _pair(it.picks.provider_first),
            "5. Manufacturer's price (%)": round(100 * it.picks.manufacturer_price, 2),
            "5. 3PL's price (%)": round(100 * it.picks.provider_price, 2),
            "6. Best joint plan": _pair(it.sharing.plan),
            "6. Joint saving": to_json(it.sharing.saving),
            "6. Even split": deal.payment(it.case, it.sharing.nash_payment),
        }
        for it in exercises
    ]


def _key_workbook(exercises: Sequence[Exercise], seed: int) -> bytes:
    book = Book("Answer key")
    about = f"Seed {seed}, {len(exercises[0].case.orders)} orders. All answers are proven optimal."
    book.sheet("Answers").table(
        answer_rows(exercises), ["Answer key", about, "A pair is (finish time, transport cost)."]
    )
    plans = [row for exercise in exercises for row in _plan_rows(exercise)]
    book.sheet("Plans").table(plans, ["A plan for each answer", "Other plans with the same figures are right too."])
    return book.content()


def _plan_rows(exercise: Exercise) -> list[FileRow]:
    plans: list[tuple[str, Plan]] = []
    for outcome in exercise.outcomes:
        if outcome.offer:
            plans.append((f"{names.TITLES[outcome.scenario]}: its offer", outcome.offer))
        if outcome.plan:
            plans.append((names.TITLES[outcome.scenario], outcome.plan))
    plans += [(f"Efficient plan {number}", plan) for number, plan in enumerate(exercise.coordination.front, 1)]
    return [
        {
            "Student": exercise.student,
            "Plan": title,
            names.FINISH_TIME: to_json(plan.makespan),
            "Cost of its trips": to_json(plan.cost),
            "Sequence": ", ".join(plan.sequence),
            "Trips": "; ".join(f"{it.mode} at {units.number(it.departs)}: {', '.join(it.orders)}" for it in plan.trips),
        }
        for title, plan in plans
    ]


def _pair(point: Point | None) -> str:
    return f"({units.number(point.makespan)}, {units.number(point.cost)})" if point else ""
