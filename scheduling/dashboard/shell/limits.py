"""What a host lets the dashboard use, set by INTERSTAGE_* environment variables."""

import os
import sys
from collections.abc import Mapping

from pydantic import BaseModel, Field, ValidationError

_PREFIX = "INTERSTAGE_"


class Limits(BaseModel, frozen=True):
    running_solves: int = Field(default=4, ge=1, le=256)
    waiting_solves: int = Field(default=256, ge=0)
    kept_results: int = Field(default=256, ge=16)  # Fewer, and a page would push out its own results.
    longest_solve: int = Field(default=600, ge=1, le=86_400)
    most_rooms: int = Field(default=200, ge=0)
    room_days: int = Field(default=30, ge=1, le=400)  # Browsers keep a cookie no longer.
    gone_seconds: int = Field(default=60, ge=2, le=3_600)


def read_limits(environment: Mapping[str, str]) -> Limits:
    """Ends the program on a bad value: a server should not start with other limits than its host meant."""
    given = {name: text for name in Limits.model_fields if (text := environment.get(_PREFIX + name.upper()))}
    try:
        return Limits.model_validate(given)
    except ValidationError as error:
        faults = (f"{_PREFIX}{str(it['loc'][0]).upper()} is {it['input']!r}. {it['msg']}." for it in error.errors())
        sys.exit("\n".join(faults))


LIMITS = read_limits(os.environ)
