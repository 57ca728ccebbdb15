"""What a term or a column can hold."""

from enum import Enum, auto


class Kind(Enum):
    """A duration is a length of time. A moment counts from the start, and may be given as a clock time or a date."""

    ID = auto()
    REFERENCE = auto()  # The id of a row in another table.
    TEXT = auto()
    COORDINATE = auto()
    DURATION = auto()
    MOMENT = auto()
    MONEY = auto()
    NUMBER = auto()
    COUNT = auto()
    FLAG = auto()
    CHOICE = auto()
