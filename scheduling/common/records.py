"""The base of every case: immutable records that validate when built and name each fault in plain words."""

import difflib
from collections.abc import Mapping
from contextvars import ContextVar
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Annotated, Any, NoReturn, Self, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    PlainSerializer,
    PlainValidator,
    ValidationError,
)
from pydantic_core import ErrorDetails

from scheduling.common.errors import InvalidInputError, Problem
from scheduling.common.numbers import LARGEST_VALUE, Number, exact, to_lossless_json

LONGEST_NAME = 200
LONGEST_TEXT = 5_000

_CAUSES = {
    "string_type": "expected text",
    "string_unicode": "expected valid Unicode text",
    "tuple_type": "expected a list",
    "model_type": "expected an object with named fields",
    "dataclass_type": "expected an object with named fields",
}
_Choice = TypeVar("_Choice", bound=str)
_Value = TypeVar("_Value")
_validating: ContextVar[bool] = ContextVar("validating", default=False)


def _amount(value: object) -> Number:
    number = exact(value)
    if not 0 <= number <= LARGEST_VALUE:
        raise ValueError(f"expected a number from 0 to {LARGEST_VALUE:,}")
    return number


def _whole_number_from(least: int) -> PlainValidator:
    def validate(value: object) -> int:
        number = exact(value)
        if not isinstance(number, int) or not least <= number <= LARGEST_VALUE:
            raise ValueError(f"expected a whole number from {least} to {LARGEST_VALUE:,}")
        return number

    return PlainValidator(validate)


def _text_up_to(longest: int) -> AfterValidator:
    def validate(text: str) -> str:
        if len(text) > longest:
            raise ValueError(f"expected at most {longest:,} characters")
        if any("\ud800" <= character <= "\udfff" for character in text):
            raise ValueError(_CAUSES["string_unicode"])
        return text

    return AfterValidator(validate)


def _identifier(value: object) -> object:
    if isinstance(value, str) and not value.strip():
        raise ValueError("expected an id that is not empty")
    return str(value) if type(value) is int else value


Amount = Annotated[Number, PlainValidator(_amount), PlainSerializer(to_lossless_json, when_used="json")]
# A result, such as a total or a payment: it may be negative, and larger than any input.
Figure = Annotated[Number, PlainValidator(exact), PlainSerializer(to_lossless_json, when_used="json")]
Count = Annotated[int, _whole_number_from(0)]
Capacity = Annotated[int, _whole_number_from(1)]
Name = Annotated[str, _text_up_to(LONGEST_NAME)]
Text = Annotated[str, _text_up_to(LONGEST_TEXT)]
Id = Annotated[Name, BeforeValidator(_identifier)]


class FrozenMap(dict[str, _Value]):
    """Cases are hashable and immutable, so their mappings must be too."""

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (dict(self),)

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        raise TypeError("a case cannot be changed; use replace()")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse


class Record(BaseModel):
    """An immutable, hashable part of a case. Wrong values raise `InvalidInputError`, with all faults listed."""

    model_config = ConfigDict(frozen=True, extra="forbid", validate_by_name=True, serialize_by_alias=True)

    if not TYPE_CHECKING:  # Type checkers would lose the fields' signature to this constructor.

        def __init__(self, /, **fields):
            if _validating.get():  # A nested record leaves the report to the outermost, which knows the place.
                super().__init__(**fields)
                return
            token = _validating.set(True)
            try:
                super().__init__(**fields)
            except ValidationError as error:
                raise InvalidInputError(_problem(fault, fields) for fault in error.errors()) from None
            finally:
                _validating.reset(token)

    def replace(self, **changes: object) -> Self:
        """A validated copy with some fields changed, for a what-if."""
        fields: dict[str, Any] = {**dict(self), **changes}
        return type(self)(**fields)


def _problem(fault: ErrorDetails, fields: Mapping[str, object]) -> Problem:
    place = _place(fault["loc"], fields)
    if fault["type"] == "missing":
        return Problem(place, "is missing")
    if fault["type"] in ("extra_forbidden", "invalid_key", "unexpected_keyword_argument"):
        close = difflib.get_close_matches(str(fault["loc"][-1]).lower(), _field_names(Record), n=1)
        hint = f'; did you mean "{close[0]}"?' if close and close[0] != fault["loc"][-1] else " here"
        return Problem(place, f"is not a known field{hint}")
    message = fault["msg"].removeprefix("Value error, ").replace("Input should be", "expected")
    cause = _CAUSES.get(fault["type"], message)
    return Problem(place, f"found {quote(fault['input'])}, {cause}" if cause.startswith("expected") else cause)


def _field_names(record: type[Record]) -> set[str]:
    own = {field.alias or name for name, field in record.model_fields.items()}
    return own.union(*map(_field_names, record.__subclasses__()))


def _place(path: tuple[int | str, ...], fields: object) -> str:
    """A path such as ("orders", 2, "m1") as 'orders, row 3 (id "C"), m1'."""
    parts = []
    for key in path:
        if isinstance(key, int):
            fields = fields[key] if isinstance(fields, list | tuple) else None
            name = fields.get("id") if isinstance(fields, Mapping) else None
            parts.append(f"row {key + 1}" + (f" (id {quote(name)})" if name else ""))
        else:
            fields = fields.get(key) if isinstance(fields, Mapping) else None
            parts.append(key[:LONGEST_NAME])
    return ", ".join(parts)


def quote(value: object) -> str:
    """A user's value, short enough for a message."""
    if value is None:
        return "nothing"
    if isinstance(value, Mapping | list | tuple):
        return "an object" if isinstance(value, Mapping) else "a list"
    if isinstance(value, int | Fraction) and not -(10**40) < value < 10**40:
        return "a huge number"
    text = str(value).encode(errors="replace").decode()
    text = text if len(text) <= 40 else f"{text[:39]}…"
    return text if isinstance(value, int | float | Decimal | Fraction) else f'"{text}"'


def choice(place: str, name: str, choices: tuple[_Choice, ...]) -> _Choice:
    """The one of `choices` that equals `name`."""
    if name not in choices:
        raise InvalidInputError.at(place, f"found {quote(name)}, expected one of {', '.join(choices)}")
    return choices[choices.index(name)]
