"""From files to a `Network`.

`linegraph` and `lists` read formats that state their tracks. `gtfs` and `portal` have to find them:
both join stops into `stations`, work out each line's hops, and lay those as shared `tracks`.
"""

from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

from nx_orthocompact.adapters.common.options import Options
from nx_orthocompact.adapters.common.text import MAX_BYTES, check_bytes, decode, parse_json
from nx_orthocompact.adapters.drawing import Place
from nx_orthocompact.adapters.metro.network import Json, Network
from nx_orthocompact.adapters.metro.reading import gtfs, linegraph, lists, portal
from nx_orthocompact.adapters.metro.reading.features import features_of, is_projected
from nx_orthocompact.adapters.metro.reading.gtfs import tables
from nx_orthocompact.adapters.metro.reading.selection import chosen, renamed, restricted
from nx_orthocompact.adapters.metro.reading.values import object_of
from nx_orthocompact.model.errors import InputError

NO_LINES = portal.NO_LINES

_ZIP = b"PK\x03\x04"


class Source(NamedTuple):
    network: Network
    document: Json | None = (
        None  # if it states the network, station for station and track for track
    )

    def written(self, places: Sequence[Place], routes: Sequence[Sequence[Place]], fmt: str) -> Json:
        """The document with these coordinates, or else a new line graph."""
        if self.document and _is_geojson(self.document):
            return linegraph.rewritten(self.document, self.network, places, routes)
        if self.document and fmt == "json":
            return lists.rewritten(self.document, places, routes)
        return linegraph.written(self.network, places, routes)


def from_bytes(data: bytes, options: Options) -> Source:
    if data.startswith(_ZIP):
        check_bytes(len(data))
        return _from_feeds({"": data}, options)
    document = _parsed(data)
    if _is_geojson(document):
        return _from_geojson({"": document}, options)
    return _as_chosen(lists.read(document), document, options)


def from_files(paths: Sequence[Path], options: Options) -> Source:
    """Of GTFS feeds, or of GeoJSON files. A folder stands for the feed or the files in it."""
    feeds: dict[str, Path] = {}
    documents: dict[str, Json] = {}
    several, size = len(paths) > 1, 0
    try:
        files = list(dict.fromkeys(file for path in paths for file in _expanded(path)))
    except OSError as error:
        raise InputError(f"{error.filename} cannot be read: {error.strerror}") from None
    for path in files:
        name = str(path) if several or files != list(paths) else ""
        try:
            if (data := _content(path, MAX_BYTES - size)) is None:
                feeds[name if files[1:] else ""] = path
                continue
            check_bytes(size := size + len(data))
            if not _is_geojson(documents.setdefault(name, _parsed(data))):
                raise InputError("this is no GeoJSON, and only that can come in several files")
        except InputError as error:
            raise InputError(f"{name}: {error}" if name else str(error)) from None
    if feeds and documents:
        raise InputError("a GTFS feed and GeoJSON cannot be drawn together; name one or the other")
    return _from_feeds(feeds, options) if feeds else _from_geojson(documents, options)


def _expanded(path: Path) -> list[Path]:
    if path.is_dir():
        files = sorted(path.iterdir())
        if any(file.stem.lower() == "stop_times" for file in files):
            return [path]
        return [
            file for file in files if file.suffix.lower() == ".geojson" and file.name[0] != "."
        ] or [path]
    is_table = path.suffix.lower() == ".txt" and path.with_name("stop_times.txt").is_file()
    return [path.parent] if is_table and path.is_file() else [path]


def _content(path: Path, most: int) -> bytes | None:
    """None for a feed, which is not read whole."""
    if path.is_dir():
        return None
    try:
        with open(path, "rb") as file:
            start = file.read(len(_ZIP))
            return None if start == _ZIP else start + file.read(most + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None


def _parsed(data: bytes) -> Json:
    document = object_of(parse_json(decode(data)), "a transit network")
    if document.get("type") == "Topology":
        raise InputError("this is TopoJSON; convert it to GeoJSON first")
    return document


def _is_geojson(document: Json) -> bool:
    featured = "features" in document or document.get("type") == "Feature"
    return featured and not isinstance(document.get("nodes"), list)


def _from_feeds(sources: Mapping[str, Path | bytes], options: Options) -> Source:
    with ExitStack() as stack:
        feeds = []
        for name, source in sources.items():
            try:
                feeds.append(stack.enter_context(tables.opened(source, name)))
            except InputError as error:
                raise InputError(f"{name}: {error}" if name else str(error)) from None
        return Source(renamed(gtfs.read(feeds, options), options))


def _from_geojson(documents: Mapping[str, Json], options: Options) -> Source:
    features = [f for name, document in documents.items() for f in features_of(document, name)]
    first, *others = documents.values()
    projected = is_projected([first, *others])
    if not linegraph.is_line_graph(features):
        network = portal.read(features, projected, options)
        network.crs = first.get("crs") if projected else None
        return Source(network)
    own = object_of(first.get("properties"), '"properties"') if "features" in first else {}
    network = linegraph.read(features, own, projected)
    network.crs = first.get("crs") if projected else None
    return _as_chosen(network, None if others or "features" not in first else first, options)


def _as_chosen(network: Network, document: Json | None, options: Options) -> Source:
    network = renamed(network, options)
    if not options.routes:
        return Source(network, document)
    names = [(line.name, line.key) for line in network.lines]
    return Source(restricted(network, set(chosen(names, options.routes))))
