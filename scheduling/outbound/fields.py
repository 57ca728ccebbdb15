"""The fields that several outbound models have."""

from typing import Annotated

from scheduling.common.fields import UNLIMITED, Field, Kind
from scheduling.common.records import Amount, Capacity

TERMS = "Production and transport"
_WORK_TITLES = ("p", "pj", "work", "duration", "time", "production", "make", "making", "run", "bearbeitungszeit")
_WEIGHT_TITLES = ("w", "wj", "penalty", "importance", "late penalty", "gewichtung")

Processing = Annotated[
    Amount, Field("Processing time", Kind.DURATION, "How long the machine works on it", _WORK_TITLES, is_work=True)
]
Weight = Annotated[Amount, Field("Weight", Kind.NUMBER, "How much the order matters; 1 if empty", _WEIGHT_TITLES)]
VehicleCapacity = Annotated[
    Capacity | None,
    Field(
        "Capacity",
        Kind.COUNT,
        "Orders on one vehicle",
        ("vehicle capacity", "truck capacity"),
        UNLIMITED,
        section=TERMS,
    ),
]
