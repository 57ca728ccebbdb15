"""Weekdays as people write them, in lower case and without accents: "mon", "mon-fri", "mo, mi, fr", "weekdays"."""

import re

Weekdays = tuple[int, ...]  # Monday is 0.

WEEKDAY_NAMES = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")

# No short form that means two days in two languages is listed, except as in German.
_WEEKDAYS = (
    "mon mo montag lundi lun lunes lunedi maandag segunda poniedzialek mandag",
    "tue tues tu di dienstag mardi mar martes martedi dinsdag terca wtorek tisdag tirsdag",
    "wed weds we mi mittwoch mercredi mer miercoles mie mercoledi woensdag wo quarta sroda onsdag",
    "thu thur thurs th do donnerstag jeudi jeu jueves jue giovedi gio donderdag quinta czwartek torsdag",
    "fri fr freitag vendredi ven viernes vie venerdi vrijdag vr sexta piatek fredag",
    "sat sa samstag sonnabend samedi sam sabado sab sabato zaterdag za sobota lordag",
    "sun su so sonntag dimanche dim domingo dom domenica zondag zo niedziela sondag",
)
_WEEKDAY_OF = {
    name: day
    for day, (english, others) in enumerate(zip(WEEKDAY_NAMES, _WEEKDAYS, strict=True))
    for name in (english.lower(), f"{english.lower()}s", *others.split())
}
_GROUPS = {
    **dict.fromkeys(("weekday", "weekdays", "workday", "workdays", "working days", "werktags"), (0, 1, 2, 3, 4)),
    **dict.fromkeys(("weekend", "weekends"), (5, 6)),
    **dict.fromkeys(("daily", "every day", "taglich"), (0, 1, 2, 3, 4, 5, 6)),
}
_ONE_DAY = rf"(?:{'|'.join(sorted([*_WEEKDAY_OF, *_GROUPS], key=len, reverse=True))})\b\.?"
_UP_TO = r" ?[-\u2013\u2014] ?| (?:to|through|thru|bis) "
WEEKDAYS_PATTERN = rf"\b{_ONE_DAY}(?:(?:{_UP_TO}|,? and | ?[,/&+] ?| ){_ONE_DAY})*"


def parse_weekdays(text: str) -> Weekdays:
    """The days of a text that matches `WEEKDAYS_PATTERN`. A range may run over the weekend."""
    days: list[int] = []
    for link, name in re.findall(rf"({_UP_TO})?\b({_ONE_DAY})", text):
        named = _GROUPS.get(name.rstrip(".")) or (_WEEKDAY_OF[name.rstrip(".")],)
        days += [(days[-1] + step) % 7 for step in range((named[0] - days[-1]) % 7)] if link and days else []
        days += named
    return tuple(sorted(set(days)))
