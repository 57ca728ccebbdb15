"""Rows that sum up other rows."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.files.tables.sheets import HEADER, HOURS, asked, csv, notes, orders, rows_of

TOTAL, AVERAGE = (30, 17), (6, 3.4)
FORMS = {
    **{
        word: [*HOURS, (word, *TOTAL)]
        for word in ("Gesamtergebnis", "Yhteensä", "Total général", "ИТОГО:", "Jumlah", "All", "Σ", None)
    },
    "average": [*HOURS, ("Total", *TOTAL), ("Average", *AVERAGE)],
    "average first": [*HOURS, (), ("Avg.", 6, 3), ("Sum", *TOTAL)],
    "extremes": [*HOURS, ("Min", 2, 2), ("Max", 10, 5), ("Median", 6, 3), ("Count", 5, 5)],
    "unknown words": [*HOURS, ("Jumlah", *TOTAL), ("Rata-rata", *AVERAGE), ("Terbesar", 10, 5)],
    "on top": [("All orders", *TOTAL), *HOURS],
    "on top and below": [("Whole week", *TOTAL), ("Mean", *AVERAGE), *HOURS, ("Total", *TOTAL)],
    "in the middle": [*HOURS[:3], ("Monday", 20, 12), *HOURS[3:], ("Subtotal", 10, 5), ("Total", *TOTAL)],
    "as Excel adds them": [
        *HOURS[:2],
        ("Oak Total", 10, 7),
        *HOURS[2:],
        ("Pine Total", 20, 10),
        ("Grand Total", *TOTAL),
    ],
    "above each group": [("Total oak", 10, 7), *HOURS[:2], ("Total pine", 20, 10), *HOURS[2:]],
    "a total of all, amid them": [*HOURS[:2], ("Total", *TOTAL), *HOURS[2:]],
    "one column only": [*HOURS, ("Total", 30, None)],
}


@pytest.mark.parametrize("form", FORMS)
def test_a_summary_is_skipped_and_named(form):
    content = csv(HEADER, *FORMS[form])
    assert orders(content) == HOURS
    assert notes(content).count("was skipped") == len(list(filter(None, FORMS[form]))) - len(HOURS)


@pytest.mark.parametrize(
    "rows",
    [
        [("Oak", 1, 2), ("Pine", 3, 1), ("Ash", 2, 2), ("Kaikki", 6, 5)],
        [*HOURS, ("Average", 7, 7)],
        [*HOURS[:3], ("Subtotal", 25, 12), *HOURS[3:]],
        [*HOURS, ("Keskiarvo", *AVERAGE)],
        [*HOURS, ("Week 10", *TOTAL)],
        [*HOURS, ("Terbesar", 10, 5)],
    ],
)
def test_a_doubtful_row_is_asked_about(rows):
    assert "--totals skip" in asked(orders, csv(HEADER, *rows))
    assert [len(orders(csv(HEADER, *rows), totals=it)) for it in ("skip", "keep")] == [len(rows) - 1, len(rows)]


@pytest.mark.parametrize(
    "rows",
    [
        [("Anna", 1, 2), ("Ben", 3, 1), ("Max", 2, 2)],
        [("Shell", 1, 2), ("Total Energies", 3, 1), ("BP", 2, 7)],
        [("A", 1, 1), ("B", 2, 2), ("C", 3, 3), ("D", 6, 6)],
        [*HOURS, ("Rush", 10, 4)],
    ],
)
def test_orders_that_only_look_like_summaries_stay(rows):
    assert orders(csv(HEADER, *rows)) == rows


@given(st.lists(st.tuples(st.integers(0, 4), st.integers(0, 4)), min_size=2, max_size=9))
def test_orders_with_like_names_stay_whatever_adds_up(times):
    rows = [(f"WO-{number}", *pair) for number, pair in enumerate(times, 8)]
    assert orders(csv((*HEADER, "Priority"), *((*row, "Average") for row in rows))) == rows


def test_other_tables_lose_their_summaries_too():
    table = "Order,Processing,Deadline\nA1,1,9\nA2,2,9\nA3,3,9\nA4,7,20\nJumlah,13,\nMax,7,20"
    assert rows_of("deadlines", table, "id") == ["A1", "A2", "A3", "A4"]


def test_an_odd_row_among_the_summaries_is_asked_about():
    content = csv(HEADER, *HOURS, ("Total", *TOTAL), ("Capacity", 40, 40))
    assert "Row 8 stands among the summaries" in asked(orders, content)
