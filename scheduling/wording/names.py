"""What the parties, the scenarios and the two measures are called."""

from collections.abc import Sequence

from scheduling.common.case import Case, Parties
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.hours.working_hours import Plant
from scheduling.interstage.plan import Plan
from scheduling.interstage.results import Mechanism2, Scenario

UNNAMED_MANUFACTURER = "the manufacturer"
UNNAMED_PROVIDER = "the 3PL"
FINISH_TIME = "Finish time"
WORKING_TIME = "Working time"
TRANSPORT_COST = "Transport cost"
MANUFACTURER_PICK = "Manufacturer's pick"
PROVIDER_PICK = "3PL's pick"
JOINT_PICK = "Both parties' pick"
ALL_JOINT_PLANS = "Full range of joint plans"
TODAY = "Today's plan"

TITLES = {
    Scenario.MANUFACTURER_DOMINATES: "Manufacturer dominates",
    Scenario.PROVIDER_DOMINATES: "3PL dominates",
    Scenario.PROVIDER_NEGOTIATES: "3PL negotiates",
    Scenario.COORDINATE: "Coordinate",
}
_CLAUSES = {
    Scenario.MANUFACTURER_DOMINATES: "when the manufacturer dominates",
    Scenario.PROVIDER_DOMINATES: "when the 3PL dominates",
    Scenario.PROVIDER_NEGOTIATES: "when the 3PL negotiates",
    Scenario.COORDINATE: "when both coordinate",
}
_DEFAULT = Parties()


def when(scenario: Scenario) -> str:
    return _CLAUSES[scenario]


def manufacturer(case: Case) -> str:
    """The manufacturer inside a sentence."""
    name = case.names.manufacturer
    return UNNAMED_MANUFACTURER if name in ("", _DEFAULT.manufacturer) else name


def provider(case: Case) -> str:
    """The 3PL inside a sentence."""
    name = case.names.provider
    return UNNAMED_PROVIDER if name in ("", _DEFAULT.provider) else name


def plant_name(case: InterstageCase, plant: Plant) -> str:
    return shorten(getattr(case.names, plant), 24) or plant.upper()


def named_picks(picks: Mechanism2) -> dict[str, Plan]:
    """The two plans of Mechanism 2, or the one if both parties pick the same."""
    if picks.manufacturer_first == picks.provider_first:
        return {JOINT_PICK: picks.provider_first}
    return {MANUFACTURER_PICK: picks.manufacturer_first, PROVIDER_PICK: picks.provider_first}


def shorten(text: str, longest: int) -> str:
    return text if len(text) <= longest else f"{text[: longest - 1].rstrip()}…"


def joined(parts: Sequence[str]) -> str:
    """
    >>> joined(["A"]), joined("AB"), joined("ABC")
    ('A', 'A and B', 'A, B and C')
    """
    return " and ".join(filter(None, (", ".join(parts[:-1]), *parts[-1:])))
