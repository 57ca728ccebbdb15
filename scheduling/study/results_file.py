"""A study's rows as CSV or Parquet. Rows are saved as they come, so that a run can be resumed."""

import csv
import io
import math
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

import pandas as pd

from scheduling.common.errors import InvalidInputError
from scheduling.study.design import Design, Instance
from scheduling.study.measuring import COLUMNS, Row

SUFFIXES = (".csv", ".parquet")
_HEADER = (",".join(COLUMNS) + "\n").encode()
_STATUSES_WITH_PLANS = ("optimal", "feasible")
_WAY_OUT = "choose another name, or delete the file to start afresh"


def instance_of(row: Row) -> Instance:
    return Instance._make(row[name] for name in Instance._fields)


def frame(rows: Sequence[Row]) -> pd.DataFrame:
    kinds = {int: "Int64", float: "float64", str: "str"}
    return pd.DataFrame(rows, columns=list(COLUMNS)).astype({name: kinds[kind] for name, kind in COLUMNS.items()})


def as_csv(rows: Sequence[Row]) -> bytes:
    return _HEADER + _lines(rows)


def as_parquet(rows: Sequence[Row]) -> bytes:
    return frame(rows).to_parquet(index=False)


class ResultsFile:
    """Parquet cannot be appended to, so its rows wait in a CSV file beside it until the run ends."""

    def __init__(self, path: Path) -> None:
        self._path, self._is_parquet = path, path.suffix.lower() == ".parquet"
        self._journal = path.with_name(f"{path.name}.partial.csv") if self._is_parquet else path

    def resume(self, design: Design) -> list[Row]:
        """The rows that are there already. A file that holds anything else is refused, and left as it is."""
        wanted, rows = set(design.all_instances()), {}
        for path in dict.fromkeys((self._path, self._journal)):
            with _naming(path):
                content = path.read_bytes() if path.exists() else b""
                if content and self._is_parquet and path == self._path:
                    content = _parquet_as_csv(content)
                for row in _read(content):
                    _require_part_of(design, wanted, row)
                    rows[instance_of(row)] = row
        _replace(self._journal, as_csv(list(rows.values())))
        return list(rows.values())

    def add(self, rows: Sequence[Row]) -> None:
        with _naming(self._journal), self._journal.open("ab") as file:
            file.write(_lines(rows))

    def discard_if_empty(self) -> None:
        """A run that failed before its first row leaves nothing behind."""
        with suppress(OSError):
            if self._journal.stat().st_size == len(_HEADER):
                self._journal.unlink()

    def close(self, rows: Sequence[Row]) -> None:
        _replace(self._path, as_parquet(rows) if self._is_parquet else as_csv(rows))
        if self._is_parquet:
            self._journal.unlink(missing_ok=True)


def _lines(rows: Sequence[Row]) -> bytes:
    text = io.StringIO()
    csv.DictWriter(text, COLUMNS, lineterminator="\n").writerows(rows)
    return text.getvalue().encode()


def _read(content: bytes) -> Iterator[Row]:
    content = content.removeprefix(b"\xef\xbb\xbf").replace(b"\r\n", b"\n")
    if not content.startswith(_HEADER) and not _HEADER.startswith(content):
        raise InvalidInputError.at("", f"it exists, and its columns are not those of a study; {_WAY_OUT}")
    # What follows the last line end was cut off, even if it looks whole.
    for number, line in enumerate(content.decode(errors="replace").split("\n")[1:-1], 2):
        if not line.strip():
            continue
        try:
            cells = zip(COLUMNS.items(), (cell.strip('"') for cell in line.split(",")), strict=True)
            row = {name: kind(cell) if cell else None for (name, kind), cell in cells}
        except ValueError:
            row = {}
        if not _is_whole(row):
            raise InvalidInputError.at(f"line {number}", "it is damaged; delete that line to have it solved again")
        yield row


def _is_whole(row: Row) -> bool:
    if not row or any(isinstance(it, int | float) and not 0 <= it < math.inf for it in row.values()):
        return False
    if row["status"] in _STATUSES_WITH_PLANS:
        return None not in row.values()
    return row["status"] in ("infeasible", "unknown") and None not in (*instance_of(row), row["time_limit"])


def _parquet_as_csv(content: bytes) -> bytes:
    try:
        return pd.read_parquet(io.BytesIO(content)).to_csv(index=False).encode()
    except (ValueError, OSError):
        raise InvalidInputError.at("", f"it exists, and is not a Parquet file; {_WAY_OUT}") from None


def _require_part_of(design: Design, wanted: set[Instance], row: Row) -> None:
    if row["study_seed"] != design.seed:
        cause = f"was made with the seed {row['study_seed']}, not {design.seed}"
    elif row["time_limit"] != design.time_limit:
        cause = f"was made with a time limit of {row['time_limit']:g} s, not {design.time_limit:g} s"
    elif instance_of(row) not in wanted or instance_of(row).seed != row["case_seed"]:
        cause = f"holds instances that this run leaves out, such as number {row['number']} with {row['orders']} orders"
    else:
        return
    raise InvalidInputError.at("", f"it {cause}. Repeat its options to resume it, {_WAY_OUT}")


def _replace(path: Path, content: bytes) -> None:
    """In one step, so that an interruption leaves either the old file or the new."""
    draft = path.with_name(f"{path.name}.{os.getpid()}.tmp")
    with _naming(path):
        try:
            draft.write_bytes(content)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except InvalidInputError as error:
        raise error.within(str(path)) from None
    except OSError as error:
        hint = "; is it open in another program?" if isinstance(error, PermissionError) else ""
        raise InvalidInputError.at(str(path), f"cannot be read or written ({error.strerror}){hint}") from None
