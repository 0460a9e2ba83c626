"""Names and colours among the properties of a portal's features, which follow no standard."""

import re
from collections.abc import Collection, Iterator, Sequence

from nx_orthocompact.adapters.metro.network import MAX_NAME, Json
from nx_orthocompact.adapters.metro.reading.shades import SHADES
from nx_orthocompact.adapters.metro.reading.stations import folded, without_platform
from nx_orthocompact.adapters.pictures.colours import colour

# Patterns for a property's key, in lower case and without punctuation. The likeliest come first.
_NAME = "(name|nom|nombre|nome|naam|navn|namn|nimi|nazwa|nazev|bezeichnung|denominacion?|名称|名前)"
_STATION = "(station|stn|stop|estacion?|estacao|stazione|fermata|gare|arret|halte|haltestelle|駅)s?"
_LINE = "(line|route|rte?|ligne|lig|linea|linia|linha|linie|linien|lijn|linje|linja|service|路線)s?"
STATION_NAMES = (
    f"{_STATION}({_NAME}|label|n|名)|{_NAME}(de|da)?{_STATION}",
    f"{_NAME}|label|title",
    f"{_STATION}|(long|full|common|short){_NAME}|{_NAME}(long|en)",
    f"(?!.*({_LINE}|file|layer|agency|operator|city|street)).*{_NAME}.*",
)
LINE_NAMES = (
    f"ref|{_LINE}(short{_NAME}|ref)",
    f"{_LINE}({_NAME}|label|名)?|{_NAME}(de|da)?{_LINE}",
    f"{_LINE}(number|num|no|nr|long{_NAME})|(num|numero|indice){_LINE}|short{_NAME}",
    f"{_NAME}|label|title",
    f"{_LINE}(id|code|symbol|abbr)|(id|cod|code|codi){_LINE}",
    f"(?!.*(file|layer|agency|operator|city)).*{_NAME}.*",
    "(?!.*(len|colo|typ|styl|wid|weig|url|stat|km|dist|desc|date))(lin[efi]|rout|lign).*",
)
_MODE_WORDS = {"subway", "metro", "tram", "train", "rail", "light_rail", "bus", "monorail", "yes"}
_COLOUR = re.compile("colou?r|stroke$|couleur|farbe|colore|kleur|^cor$|hex|rgb")
_NOT_COLOUR = re.compile("te?xt|font|fill|marker|icon|print")
_NOT_A_NAME = re.compile(r"https?:|^[\W\d]*$|^\{?[0-9a-f-]{20,}|^\S*[\d_]\S*$")

_GENERIC = {"line", "lines", "route", "ligne", "linea", "linia", "linha", "linie", "lijn", "linje"}
_CODE = re.compile(r"(\w+[ -]){0,2}([a-z]{0,3}\d{1,3}[a-z]{0,3}|[a-z])")
_REMARK = re.compile(r"\s*(?::|\(|\s[-–—]\s)")


def flattened(properties: Json) -> Json:
    """Some portals put the properties one level down, under "tags" or "fields"."""
    inner = (own for own in properties.values() if isinstance(own, dict))
    return {key: value for own in inner for key, value in own.items()} | properties


def text_of(value: object) -> str:
    """Empty for what is no name, and for the ways in which exports write a missing one."""
    if isinstance(value, float):
        value = int(value) if value.is_integer() else value
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        return ""
    text = " ".join(str(value).split())
    return "" if text in ("nan", "NaN", "null", "NULL", "<Null>", "None", "N/A") else text


def texts_of(value: object) -> list[str]:
    """The names in a value, which may be a list of them, or of objects that have one."""
    texts = []
    for entry in value if isinstance(value, list) else [value]:
        if isinstance(entry, dict):
            keys = ranked([entry], (*LINE_NAMES, "id"))
            entry = entry[keys[0]] if keys else None
        texts.append(text_of(entry))
    return [text for text in texts if text]


def ranked(records: Sequence[Json], patterns: Sequence[str]) -> list[str]:
    """The keys that fit a pattern, best first. Those that few records fill in come last."""
    found: list[tuple[bool, int, int, str]] = []
    for key in dict.fromkeys(key for record in records for key in record):
        plain = re.sub(r"[\W_]", "", folded(key[:60]))
        rank = next((i for i, p in enumerate(patterns) if re.fullmatch(p, plain)), None)
        if rank is not None:
            values = [own for record in records if (own := texts_of(record.get(key)))]
            if values and not all(own[0].casefold() in _MODE_WORDS for own in values):
                found.append((2 * len(values) < len(records), rank, len(found), key))
    return [key for *_, key in sorted(found)]


def wordiest(records: Sequence[Json]) -> list[str]:
    """The key, if there is one, whose values read like names and mostly differ."""

    def count(key: str) -> int:
        texts = {text_of(record.get(key)) for record in records}
        return sum(len(text) <= 60 and not _NOT_A_NAME.search(text) for text in texts)

    keys = dict.fromkeys(key for record in records[:100] for key in record)
    return [
        key for key in sorted(keys, key=count, reverse=True)[:1] if 2 * count(key) >= len(records)
    ]


def colour_of(record: Json) -> str | None:
    """From a property that is named for it, or else from one that holds nothing but a colour."""
    usable = [(k.casefold(), v) for k, v in record.items() if not _NOT_COLOUR.search(k.casefold())]
    named = (as_colour(value) for key, value in usable if _COLOUR.search(key))
    texts = (folded(text_of(value)) for _, value in usable)
    plain = (
        as_colour(text) for text in texts if text in SHADES or re.fullmatch("#[0-9a-f]{6}", text)
    )
    styled = (re.match("#line-([0-9A-F]{6})-", text_of(record.get("styleUrl"))),)  # Google's KML
    found = *named, *plain, *(f"#{match[1].lower()}" for match in styled if match)
    return next((own for own in found if own not in (None, "#ffffff", "white")), None)


def as_colour(value: object) -> str | None:
    text = folded(text_of(value))
    if re.fullmatch("[0-9a-f]{6}", text):
        return f"#{text}"
    if re.fullmatch(r"\d{1,3}(, ?| )\d{1,3}(, ?| )\d{1,3}", text):
        return colour([int(part) for part in re.findall(r"\d+", text)])
    return SHADES.get(text) or (colour(value) if isinstance(value, str | list) else None)


def colour_in(name: str) -> str | None:
    """The colour that a line is called by."""
    return next((SHADES[word] for word in _words(name) if word in SHADES), None)


def line_key(name: str) -> str:
    """The same for "Red", "RED" and "Red Line", and for "Zoo - Harbour" and its way back."""
    words = _words(name)
    return " ".join(sorted([word for word in words if word not in _GENERIC] or words)) or name


def line_names(values: Sequence[Sequence[str]], as_they_are: bool) -> list[list[str]]:
    """By feature, the lines that its texts stand for.

    "Red, Blue" and "N-Q-R" are lists, and "Line 1: Zoo - Harbour" is a stretch of line 1, unless
    the caller chose the property and so wants the names `as_they_are`.
    """
    texts = dict.fromkeys(text for own in values for text in own)
    whole = {line_key(text) for text in texts}
    names = {
        text: [
            part if as_they_are else _without_remark(part, whole) for part in _split(text, whole)
        ]
        if len(text) <= 5 * MAX_NAME
        else [text]
        for text in texts
    }
    return [[name for text in own for name in names[text]] for own in values]


def mentions(value: object, known: Collection[str]) -> tuple[set[str], bool]:
    """The keys of the known lines that a station's value names, and whether it names no other."""
    found, complete = set(), True
    for text in texts_of(value):
        for part in [text] if line_key(text) in known else _parts(text[: 5 * MAX_NAME]):
            keys = {line_key(part)} if line_key(part) in known else set(_words(part)) - _GENERIC
            found |= {key for key in keys if key in known}
            complete &= all(key in known for key in keys)
    return found, complete and bool(found)


def _words(text: str) -> list[str]:
    return re.findall(r"[^\s!-*,-/:-@\[-`{-~–—]+", folded(text))


def _parts(text: str) -> list[str]:
    return [part.strip() for part in re.split("[,;/|&]| and ", text) if part.strip()]


def _split(text: str, whole: Collection[str]) -> Iterator[str]:
    def is_list(parts: Sequence[str]) -> bool:
        return len(parts) > 1 and any(line_key(part) in whole for part in parts)

    parts = _parts(text)
    short = all(len(part) <= 3 or _is_designation(part) for part in parts)
    if not (parts and short) and not (is_list(parts) and max(map(len, parts)) <= 30):
        parts = [text]
    for part in parts:
        codes = re.split("[- ]", part)
        tiny = all(0 < len(code) <= 2 for code in codes)
        yield from codes if tiny and (codes[2:] or is_list(codes)) else [part]


def _without_remark(name: str, whole: Collection[str]) -> str:
    name = without_platform(name)
    head = _REMARK.split(name, maxsplit=1)[0]
    return head if head and (line_key(head) in whole or _is_designation(head)) else name


def _is_designation(text: str) -> bool:
    """Such as "U1", "Tram 12", "A Line" or "Red"."""
    code = _CODE.fullmatch(folded(text[:40]).removesuffix(" line"))
    return bool(code) or line_key(text) in SHADES
