import pytest

from scheduling.files.spellings.money import same_currency, split_money


@pytest.mark.parametrize(
    ("text", "number", "currency"),
    [
        ("120", "120", ""),
        ("120 EUR", "120", "EUR"),
        ("€121", "121", "€"),
        ("eur 120", "120", "eur"),
        ("120,-", "120,00", ""),
        ("1.200,-- €", "1.200,00", "€"),
        ("1.200,50\N{NO-BREAK SPACE}€", "1.200,50", "€"),
        ("Fr. 120.\N{EN DASH}", "120.00", "Fr."),
        ("Fr.120", "120", "Fr."),
        ("$.50", ".50", "$"),
        ("US$ 1,200.50", "1,200.50", "US$"),
        ("$120 CAD", "120", "CAD"),
        ("1 200 zł", "1 200", "zł"),
        ("-€5", "-5", "€"),
        ("€ -5", "-5", "€"),
        ("₿2", "2", "₿"),
    ],
)
def test_an_amount_is_split_from_its_currency(text, number, currency):
    assert split_money(text) == (number, currency)


@pytest.mark.parametrize("text", ["", "EUR", "5x", "120 kg", "90 min", "12 k€", "€1.2k", "$120 EUR", "120-", "(€5)"])
def test_other_text_is_left_whole(text):
    assert split_money(text) == (text, "")


def test_a_currency_of_the_cases_own_is_known():
    assert split_money("12 k€", "k€") == ("12", "k€")


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [("€", "Euro", True), ("Fr.", "CHF", True), ("kr", "NOK", True), ("SEK", "NOK", False), ("", "", False)],
)
def test_currencies_are_compared_by_meaning(first, second, expected):
    assert same_currency(first, second) is same_currency(second, first) is expected
