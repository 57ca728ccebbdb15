"""A case and a few view settings as text for a web address. docs/reference/links.md describes the format."""

import base64
import json
import re
import zlib
from collections.abc import Mapping
from typing import Any, NamedTuple

from scheduling.common.case import Case
from scheduling.common.errors import InvalidInputError
from scheduling.files.cases.case_file import case_text, parse_case

VERSION = 1
PARAMETER = "case"
# Proxies and mail programs commonly refuse or cut addresses from 8 KiB on.
LONGEST_LINK = 8_000
LARGEST_UNPACKED = 2**21

_COLUMNS = "#"  # An id that serves as a key and starts with this gets a second one.
_MOST_CELLS = 200_000
_RAW_DEFLATE = -15
_TOKEN = re.compile(r"(?P<body>\d{1,6}\.(?P<payload>[\w-]+))\.(?P<checksum>[0-9a-f]{8})", re.ASCII)
# What a sentence or a mail program leaves on the end of an address.
_TRAILING = ".,;:!?)]>\"'/"


class Shared(NamedTuple):
    """What a link carries. `view` holds JSON values by name, and is for its reader to validate."""

    case: Case
    view: dict[str, Any]


def encode_link(case: Case, view: Mapping[str, Any] | None = None) -> str | None:
    """The value of a link's `case` parameter, in characters that need no quoting. `None` if no link could hold it."""
    content = {"case": _by_column(json.loads(case_text(case))), "view": dict(view or {})}
    text = json.dumps(content, ensure_ascii=False, separators=(",", ":")).encode()
    if len(text) > LARGEST_UNPACKED:
        return None
    body = f"{VERSION}.{base64.urlsafe_b64encode(zlib.compress(text, 9, _RAW_DEFLATE)).decode().rstrip('=')}"
    token = f"{body}.{_checksum(body)}"
    return token if len(token) <= LONGEST_LINK else None


def link_to(address: str, token: str | None) -> str | None:
    """The link to the page at `address`; `None` if it would be too long to be passed on safely."""
    link = f"{address}?{PARAMETER}={token}"
    return link if token and len(link) <= LONGEST_LINK else None


def decode_link(token: str) -> Shared:
    """The reverse of `encode_link`. `InvalidInputError` says whether the link is cut off, damaged or too new."""
    payload = _checked_payload("".join(token.split()).rstrip(_TRAILING))
    try:
        content = json.loads(_unpacked(payload))
        fields, view = json.dumps(_by_row(content["case"])), content["view"]
        # Settings that are not understood are passed on, so they must be fit to be written again.
        json.dumps(view, ensure_ascii=False, allow_nan=False).encode()
    except (ValueError, TypeError, KeyError, RecursionError, zlib.error):
        raise _refusal("the link does not hold a case") from None
    if not isinstance(view, dict):
        raise _refusal("the link does not hold a case")
    try:
        return Shared(parse_case(fields), view)
    except InvalidInputError as error:
        raise error.within("the link's case") from None


def _checked_payload(token: str) -> str:
    version = re.match(r"(\d{1,6})\.", token, re.ASCII)
    if version and int(version[1]) > VERSION:
        raise _refusal(f"the link has format {version[1]}, and this version reads format {VERSION}; update Interstage")
    if len(token) > LONGEST_LINK:
        raise _refusal(f"the link is longer than the limit of {LONGEST_LINK:,} characters")
    parts = _TOKEN.fullmatch(token)
    if parts is None and re.fullmatch(rf"({VERSION}(\.[\w-]*(\.[0-9a-f]{{,7}})?)?)?", token, re.ASCII):
        raise _refusal("the link is cut off; copy all of it, or ask for the case as a file")
    if parts is None or parts["checksum"] != _checksum(parts["body"]):
        raise _refusal("the link was changed on its way; ask for it again, or for the case as a file")
    return parts["payload"]


def _unpacked(payload: str) -> bytes:
    packed = base64.urlsafe_b64decode(payload + "=" * (-len(payload) % 4))
    text = zlib.decompressobj(_RAW_DEFLATE).decompress(packed, LARGEST_UNPACKED + 1)
    if len(text) > LARGEST_UNPACKED:
        raise _refusal(f"the link unpacks to more than the limit of {LARGEST_UNPACKED // 2**20} MB")
    return text


def _checksum(body: str) -> str:
    return f"{zlib.crc32(body.encode()):08x}"


def _refusal(cause: str) -> InvalidInputError:
    return InvalidInputError.at("", cause)


def _by_column(value: Any) -> Any:
    """Turn every list of like objects into columns, which pack far better.

    >>> _by_column({"orders": [{"id": "A", "m1": 2}, {"id": "B", "m1": 3}]})
    {'orders': {'#': {'id': ['A', 'B'], 'm1': [2, 3]}}}
    """
    if isinstance(value, dict):
        return {_COLUMNS * key.startswith(_COLUMNS) + key: _by_column(item) for key, item in value.items()}
    if not isinstance(value, list):
        return value
    if len(value) > 1 and all(isinstance(row, dict) and row and row.keys() == value[0].keys() for row in value):
        return {_COLUMNS: {key: [_by_column(row[key]) for row in value] for key in value[0]}}
    return [_by_column(item) for item in value]


def _by_row(value: Any) -> Any:
    if isinstance(value, list):
        return [_by_row(item) for item in value]
    if not isinstance(value, dict):
        return value
    if _COLUMNS not in value:
        return {key.removeprefix(_COLUMNS): _by_row(item) for key, item in value.items()}
    columns = dict(value[_COLUMNS])
    # Each row repeats the keys, so long ones would get round the limit on the unpacked size.
    if any(len(key) > 40 for key in columns) or sum(map(len, columns.values())) > _MOST_CELLS:
        raise ValueError("not a table of a case")
    return [dict(zip(columns, map(_by_row, row), strict=True)) for row in zip(*columns.values(), strict=True)]
