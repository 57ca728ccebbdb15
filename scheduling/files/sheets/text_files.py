"""From a path or an upload to text: the one place that opens and decodes users' files."""

import codecs
import os
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from scheduling.common.errors import InvalidInputError

LARGEST_FILE = 10 * 2**20

Parsed = TypeVar("Parsed")

# UTF-32 comes first, as its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


class NotUnicodeError(InvalidInputError):
    """The bytes are not UTF-8, and have no mark of another encoding."""


def read_file(path: str | os.PathLike[str], parse: Callable[[bytes], Parsed]) -> Parsed:
    """What `parse` makes of a file, with the file's name in front of every fault."""
    try:
        return parse(_content(Path(path)))
    except InvalidInputError as error:
        raise error.within(os.fspath(path)) from None


def _content(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(LARGEST_FILE + 1)
    except FileNotFoundError:
        raise InvalidInputError.at("", "there is no such file") from None
    except OSError as error:
        cause = "this is a folder, not a file" if os.path.isdir(path) else f"cannot be read ({error.strerror})"
        raise InvalidInputError.at("", cause) from None


def require_small(content: bytes | str) -> None:
    if len(content) > LARGEST_FILE:
        raise InvalidInputError.at("", f"the file is larger than the limit of {LARGEST_FILE // 2**20} MB")


def is_workbook(content: bytes | str) -> bool:
    return isinstance(content, bytes) and content.startswith(_WORKBOOK_MARKS)


def decode(content: bytes | str) -> str:
    """The text of a file in UTF-8, UTF-16 or UTF-32."""
    require_small(content)
    text = (content if isinstance(content, str) else _unicode(content)).lstrip("\ufeff")
    if not text.isascii():
        text = text.encode(errors="replace").decode()  # Pasted text can hold half of a surrogate pair.
    if not text.strip():
        raise InvalidInputError.at("", "the file is empty")
    return text


def _unicode(content: bytes) -> str:
    if is_workbook(content):
        raise InvalidInputError.at("", "this is a workbook or an archive, not a text file")
    encoding = _encoding(content)
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content[: error.start].decode(encoding, errors="replace").count("\n") + 1
        cause = f"the text is not {encoding.upper()} (byte 0x{content[error.start]:02X}); save the file as UTF-8"
        raise (NotUnicodeError if encoding == "utf-8" else InvalidInputError).at(f"line {line}", cause) from None


def _encoding(content: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero byte of its first character.
    return {0: "utf-16-be", 1: "utf-16-le"}.get(content[:2].find(0), "utf-8")
