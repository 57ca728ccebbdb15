"""Money as people write it: the number apart from its currency, and which currencies are the same."""

import re
import unicodedata
from typing import NamedTuple

# Each line is a currency: its code, then its signs and names. Some, such as $ and kr, stand for several.
_CURRENCIES = """
eur € euro euros
usd $ us$ $us dollar dollars
cad $ c$ ca$ can$ dollar dollars
aud $ a$ au$ dollar dollars
nzd $ nz$ dollar dollars
sgd $ s$ dollar dollars
hkd $ hk$ dollar dollars
twd $ nt$ dollar dollars
mxn $ mx$ mex$ peso pesos
ars $ peso pesos
clp $ peso pesos
cop $ peso pesos
brl r$ real reais
gbp £ pound pounds
egp £ e£ pound pounds
chf fr sfr frs franc francs franken
jpy ¥ 円 yen
cny ¥ 元 rmb yuan
sek kr skr krona kronor
nok kr nkr krone kroner
dkk kr dkr krone kroner
isk kr
pln zł zl złoty zloty
czk kč kc
huf ft forint
ron lei leu
bgn лв
rub ₽
uah ₴ грн
try ₺ tl lira
ils ₪ nis
inr ₹ rs rupee rupees
pkr rs rupee rupees
krw ₩ 원 won
thb ฿ baht
vnd ₫ đ
php ₱ peso pesos
idr rp
myr rm
zar r rand
ngn ₦
aed
sar
qar
mad
kes
pen
rsd
"""
_SPELLINGS = [frozenset(line.split()) for line in _CURRENCIES.strip().splitlines()]

_DASH = "\\-\N{EN DASH}\N{EM DASH}\N{MINUS SIGN}"
_AMOUNT = re.compile(
    rf"(?P<sign>[+{_DASH}]?)(?P<before>[^\d+{_DASH}]*?)(?P<number>[+{_DASH}]?(?:\d|(?<![^\W\d])[.,]\d)(?:.*\d)?)"
    rf"(?:(?P<mark>[.,]) ?[{_DASH}=]{{1,2}})?(?P<after>\D*)"
)


class Money(NamedTuple):
    """Both parts are text. `currency` is as it was written, and empty where none was."""

    number: str
    currency: str


def split_money(text: str, own_currency: str = "") -> Money:
    """Text that is no amount of money comes back whole as the number, for the reader of numbers to refuse.

    `own_currency` is recognised whatever it is. A dash for no cents becomes 00, which keeps the decimal mark.

    >>> split_money("120 EUR"), split_money("Fr. 1'200.-")
    (Money(number='120', currency='EUR'), Money(number="1'200.00", currency='Fr.'))
    >>> split_money("5x").number, split_money("5 credits", "credits").number
    ('5x', '5')
    """
    found = _AMOUNT.fullmatch(" ".join(text.split()))
    if not found:
        return Money(text, "")
    named = [part for part in (found["before"].strip(), found["after"].strip()) if part]
    if not all(is_currency(part) or same_currency(part, own_currency) for part in named):
        return Money(text, "")
    if len(named) == 2 and not same_currency(*named):
        return Money(text, "")
    cents = f"{found['mark']}00" if found["mark"] else ""
    # Of two names, as in "$120 CAD", the code says more.
    return Money(found["sign"] + found["number"] + cents, max(named, key=len, default=""))


def is_currency(text: str) -> bool:
    name = _folded(text)
    return any(name in spellings for spellings in _SPELLINGS) or (len(name) == 1 and unicodedata.category(name) == "Sc")


def same_currency(first: str, second: str) -> bool:
    """Whether the two can name one currency. An empty text names none.

    >>> same_currency("€", "eur"), same_currency("$", "CAD"), same_currency("USD", "CAD"), same_currency("€", "k€")
    (True, True, False, False)
    """
    names = {_folded(first), _folded(second)}
    return "" not in names and (len(names) == 1 or any(names <= spellings for spellings in _SPELLINGS))


def _folded(currency: str) -> str:
    return unicodedata.normalize("NFKC", currency).casefold().replace(" ", "").removesuffix(".")
