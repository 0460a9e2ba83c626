"""The tables of a GTFS feed, in a zip or a folder, read a row at a time."""

import csv
import io
import json
import lzma
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, islice
from operator import itemgetter
from pathlib import Path, PurePosixPath
from typing import IO

from nx_orthocompact.adapters.common.options import warn
from nx_orthocompact.adapters.common.text import decode
from nx_orthocompact.adapters.metro.network import listed
from nx_orthocompact.model.errors import InputError

MAX_UNPACKED = 4 * 2**30  # bytes

_NEEDED = "stops", "routes", "trips", "stop_times"
_BLOCK = 2**20  # letters read at once, and the most in one line
_FOREIGN = re.compile("[\udc80-\udcff]{3}")  # more stray bytes in a row than Western text has
_BEFORE_HEADER = 10  # lines, such as the title that a spreadsheet adds
_DAMAGE = (
    OSError,
    EOFError,
    ValueError,
    RuntimeError,
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
)


class Feed:
    """The tables may lie in a folder inside it, and be named in any case, or end in .csv."""

    def __init__(self, source: Path | zipfile.ZipFile, name: str) -> None:
        self._source, self._of = source, f" in {name}" if name else ""
        self._file, self._reader, self._skipped = "", csv.reader(()), 0
        if isinstance(source, Path):
            found = chain(source.glob("*"), source.glob("*/*"))
            names = sorted(path.relative_to(source).as_posix() for path in found if path.is_file())
        else:
            names = source.namelist()
        self._names = _tables(names, isinstance(source, Path))

    def __contains__(self, table: str) -> bool:
        return table in self._names

    @property
    def where(self) -> str:
        """The row that was read last."""
        return f"line {self._reader.line_num + self._skipped} of {self._file}"

    def rows(
        self, table: str, needed: Sequence[str], optional: Sequence[str] = ()
    ) -> Iterator[tuple[str, ...]]:
        """These columns of each row, two or more, with the spaces that they may have round them."""
        rows = self._rows(table, needed)
        header = next(rows)
        columns = [header.index(key) if key in header else -1 for key in (*needed, *optional)]
        return map(itemgetter(*columns), rows)

    def records(self, table: str, needed: Sequence[str]) -> Iterator[dict[str, str]]:
        """Each row by its columns, without those that are empty."""
        rows = self._rows(table, needed)
        header = next(rows)
        for row in rows:
            if record := {key: text for key, v in zip(header, row) if key and (text := v.strip())}:
                yield record

    def _rows(self, table: str, needed: Sequence[str]) -> Iterator[list[str]]:
        """The header, and then the rows, each at least one longer and with an empty last field."""
        self._file, self._skipped = PurePosixPath(self._names[table]).name + self._of, 0
        try:
            with self._open(self._names[table]) as file:
                lines = chain.from_iterable(self._blocks(file))
                header, delimiter = self._header(lines, needed, table in _NEEDED)
                yield header
                self._reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
                for row in self._reader:
                    if len(row) < len(header):
                        row += [""] * (len(header) - len(row))
                    row.append("")
                    yield row
        except csv.Error as error:
            raise InputError(f"{self.where} is not CSV ({error}); is a quote left open?") from None
        except _DAMAGE as error:
            raise InputError(f"{self._file} cannot be read: {_reason(error)}") from None

    def _open(self, name: str) -> IO[bytes]:
        if isinstance(self._source, Path):
            return open(self._source / name, "rb")
        return self._source.open(name)

    def _blocks(self, file: IO[bytes]) -> Iterator[Iterable[str]]:
        encoding = json.detect_encoding(file.read(4))  # by a byte-order mark, or by the zeros
        file.seek(0)
        with io.TextIOWrapper(file, encoding, "surrogateescape") as text:
            while block := text.read(_BLOCK):
                rest = text.readline(_BLOCK)
                if len(rest) == _BLOCK:
                    raise InputError(f"{self._file} has a line of over {_BLOCK:,} letters")
                block += rest
                if "\0" in block:
                    raise InputError(f"{self._file} is not a text file")
                if not block.isascii():
                    if _FOREIGN.search(block):
                        warn(f"{self._file} is not UTF-8, and is read as Latin-1; save it as UTF-8")
                    block = decode(block.encode(errors="surrogateescape"), "latin-1")
                yield io.StringIO(block)

    def _header(
        self, lines: Iterator[str], needed: Sequence[str], vital: bool
    ) -> tuple[list[str], str]:
        missing = list(needed)
        for self._skipped, line in enumerate(islice(lines, _BEFORE_HEADER), 1):
            delimiter = max(",;\t|", key=line.count)
            header = [name.strip().strip("\"'").strip().lower() for name in line.split(delimiter)]
            header = [name.replace(" ", "_") for name in header]
            missing = min(missing, [name for name in needed if name not in header], key=len)
            if not missing:
                return header, delimiter
        if not vital:  # such a table is often left empty
            return [], ","
        raise InputError(f"{self._file} has no column {missing[0]}")


@contextmanager
def opened(source: Path | bytes, name: str) -> Iterator[Feed]:
    """A zip is refused by the sizes that it states; Python never unpacks more than those.

    `name` is for messages, where there are several feeds.
    """
    if isinstance(source, Path) and source.is_dir():
        yield Feed(source, name)
        return
    try:
        archive = zipfile.ZipFile(source if isinstance(source, Path) else io.BytesIO(source))
    except _DAMAGE as error:
        raise InputError(f"this zip cannot be read: {_reason(error)}") from None
    with archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED:
            raise InputError(
                f"this zip unpacks to more than {MAX_UNPACKED >> 30} GB, which is the limit"
            )
        yield Feed(archive, name)


def _tables(names: Sequence[str], folder: bool) -> dict[str, str]:
    """The file of each table."""
    feeds: dict[str, dict[str, str]] = {}
    for name in names:
        path = PurePosixPath(name.replace("\\", "/"))
        if path.suffix.lower() in (".txt", ".csv"):
            feeds.setdefault(str(path.parent), {})[path.stem.lower()] = name
    whole = [place for place, tables in feeds.items() if tables.keys() >= set(_NEEDED)]
    if "." in whole or len(whole) == 1:
        return feeds["." if "." in whole else whole[0]]
    if inner := whole or [name for name in names if name.lower().endswith(".zip")]:
        advice = "name" if folder else "unpack it, and name"
        raise InputError(f"this holds {listed(inner)}; {advice} the feeds that you want")
    for tables in feeds.values():
        if len(missing := [f"{table}.txt" for table in _NEEDED if table not in tables]) < 4:
            raise InputError(f"this GTFS feed has no {listed(missing)}")
    if folder:
        raise InputError("this is a folder, and holds neither a GTFS feed nor .geojson files")
    raise InputError("this file is compressed, and is no GTFS feed; unpack it first")


def _reason(error: Exception) -> str:
    if "password" in str(error):
        return "it has a password; unpack it first"
    return getattr(error, "strerror", None) or f"it is damaged, or packed in a rare way ({error})"
