"""Edge lists: a row for each edge, as spreadsheets, Gephi, pandas and networkx save them."""

import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any, NamedTuple

from nx_orthocompact.adapters.common.options import warn
from nx_orthocompact.adapters.files.model import Edge, Node, Page, number
from nx_orthocompact.model.errors import InputError

_SAMPLE = 30  # rows that tell the separator and the header
_DIRECTED = (
    *("source target", "from to", "src dst", "src dest", "source destination", "tail head"),
    *("origin destination", "start end", "parent child", "predecessor successor"),
    *("sender receiver", "sender recipient", "von nach", "quelle ziel"),
)
# Attributes that mean something here, in whatever case the header has them.
_KNOWN = {"label", "taillabel", "headlabel", "color", "style", "width", "weight", "id", "type"}
_KNOWN |= {"dir", "arrowhead", "arrowtail", "shape", "shape_from", "min_length"}
_TEXTS = "label", "taillabel", "headlabel", "id", "shape_from"
_MISSING = "na", "n/a", "#n/a", "nan", "null", "-"  # among numbers
_NUMBER = re.compile(r"[-+]?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?")


class _Row(NamedTuple):
    line: int
    cells: list[str]


def read(text: str) -> Page:
    # A name is typed anew in each row, and an accent can be typed in two ways.
    text = unicodedata.normalize("NFC", text)
    separator = _separator(text)
    rows = list(_rows(text, separator))
    header, ends, directed = _header(rows)
    page, ways, lone = Page(directed), [], dict[str, int]()
    titles = {k: _title(cell) for k, cell in enumerate(header.cells) if cell and k not in ends}
    rows = [row for row in rows if row.line > header.line and row.cells != header.cells]
    for line, cells in rows:
        if header.cells and any(cells[len(header.cells) :]):
            raise InputError(
                f"line {line} has more values than the header on line {header.line}; "
                f"put a value that holds {separator!r} in quotes"
            )
        cells += [""] * (max([*ends, *titles]) + 1 - len(cells))
    columns = {
        name: _column(name, [row.cells[k] for row in rows], separator)
        for k, name in (titles if header.cells else _unnamed(rows)).items()
    }
    for i, (line, cells) in enumerate(rows):
        source, target = (cells[k] for k in ends)
        if not source and not target:
            warn(f"line {line} names no node, and is left out")
        elif not source or not target:
            lone.setdefault(source or target, line)
        for name in filter(None, (source, target)):
            if name not in page.nodes:
                page.add(Node(name))
        if source and target:
            data = {name: values[i] for name, values in columns.items() if values[i] != ""}
            page.edges.append(Edge(source, target, data))
            ways.append({"directed": True, "undirected": False}.get(str(data.get("type")).lower()))
    if not page.edges:
        raise InputError("this table has no row with both ends of an edge")
    for edge in page.edges:
        lone.pop(str(edge.source), None)
        lone.pop(str(edge.target), None)
    if lone:  # it may as well be a footnote or a row of totals
        name, more = next(iter(lone)), f", as do {len(lone) - 1} more" if len(lone) > 1 else ""
        warn(f"line {lone[name]} has only one end, {name!r}, and gives a node without edges{more}")
    if any(way is not None for way in ways):
        page.set_directions([bool(directed) if way is None else way for way in ways])
    return page


def _separator(text: str) -> str:
    """The one that parts most of the first rows into the same number of cells."""
    if stated := re.match(r'"?sep=([^\n"])', text, re.I):  # Excel's own mark
        return stated[1]

    def evenness(separator: str) -> tuple[bool, int]:
        rows: list[_Row] = []
        with suppress(InputError):  # it is raised again if this is the separator
            rows.extend(islice(_rows(text, separator), _SAMPLE))
        counts = Counter(len(row.cells) for row in rows if row.cells[1:])
        return any(map(_named_ends, rows)), max(counts.values(), default=0)

    best = max("\t;,|", key=evenness)
    return best if evenness(best)[1] or not evenness(" ")[1] else " "


def _rows(text: str, separator: str) -> Iterator[_Row]:
    """Without empty rows, and without the comments above the first."""
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=separator != " ")
    line, begun = 1, False
    try:
        for row in reader:
            cells = [cell.strip() for cell in row if cell or separator != " "]
            # An opening quote that is never closed takes in all the lines after it.
            if reader.line_num > line and row[-1].endswith("\n") and text.count('"') % 2:
                raise InputError(f"the quotation mark on line {line} is never closed")
            remark = not begun and re.match(r"(?i)[#%]($|[\s#%])|sep=", "".join(row[:1]))
            if any(cells) and not remark:
                begun = True
                yield _Row(line, cells)
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"line {line} is not valid CSV: {error}") from None


def _word(cell: str) -> str:
    """A column's title without case, spaces, or a word that says what kind of thing it names."""
    return re.sub(
        r"(?<=.)(node)?(id|name)?$|^node(?=[a-z]{2})", "", re.sub(r"[\W_]", "", cell.lower())
    )


def _named_ends(row: _Row) -> tuple[int, int] | None:
    words = list(map(_word, row.cells))
    pairs = (pair.split() for pair in _DIRECTED)
    return next(((words.index(a), words.index(b)) for a, b in pairs if {a, b} <= {*words}), None)


def _header(rows: Sequence[_Row]) -> tuple[_Row, tuple[int, int], bool | None]:
    """The row with the titles, the columns of the ends, and True if those say a direction.

    Without a header it is an empty row above the first edge.
    """
    for row in rows[:_SAMPLE]:
        if ends := _named_ends(row):
            return row, ends, True
    full = [row for row in rows if sum(map(bool, row.cells)) > 1]
    if not full:
        raise InputError("this table has one column, and an edge list needs two for the ends")
    first, words = full[0], list(map(_word, full[0].cells))
    if len(words) > 2 and first.cells[1:] == [row.cells[0] for row in full[1:]]:
        raise InputError("this is an adjacency matrix; save a row for each edge, with its two ends")
    if words[0] == "id" and words[1] in ("label", "n", "name"):
        raise InputError("this table lists nodes; give the table of edges, with Source and Target")
    a, b = [k for k, cell in enumerate(first.cells) if cell][:2]
    named = {cell for row in full[1:] for cell in row.cells[a : b + 1]}
    if full[1:] and not named & {first.cells[a], first.cells[b]}:
        columns = zip(*(row.cells for row in full[:_SAMPLE]))
        numeric = [
            (number(top) is not None, all(number(c) is not None for c in rest))
            for top, *rest in columns
        ]
        if (False, True) in numeric or re.fullmatch(
            r"(.{2,})(1 \1 ?2|a \1 ?b)", f"{words[a]} {words[b]}"
        ):
            return first, (a, b), None
        if (True, True) not in numeric:
            warn(
                f"line {first.line} is read as an edge from {first.cells[a]!r} to "
                f"{first.cells[b]!r}; if it is a header, call those columns Source and Target"
            )
    return _Row(first.line - 1, []), (a, b), None


def _title(cell: str) -> str:
    return cell.lower() if cell.lower() in _KNOWN else cell


def _unnamed(rows: Sequence[_Row]) -> dict[int, str]:
    """A third column without a title holds weights, if it holds numbers."""
    weighted = all(
        row.cells[0] and row.cells[2:] and number(row.cells[2]) is not None for row in rows
    )
    return {2: "weight"} if weighted else {}


def _column(name: str, cells: list[str], separator: str) -> list[Any]:
    """Numbers, if all are. Where semicolons part the cells, the comma is the decimal mark."""
    commas = separator != "," and not any("." in cell for cell in cells)
    # Against the custom of its file, a mark before three digits may as well group thousands.
    grouped = r"-?[1-9]\d{0,2}" + (r"\." if separator == ";" else ",") + r"\d{3}"
    if any(re.fullmatch(grouped, cell) for cell in cells):
        return list(cells)
    spelled = ["" if c.lower() in _MISSING else c.replace(",", ".") if commas else c for c in cells]
    if (
        name in _TEXTS
        or not any(spelled)
        or not all(_NUMBER.fullmatch(c) and len(c) < 16 for c in spelled if c)
    ):
        return list(cells)
    return ["" if not cell else number(cell) for cell in spelled]
