"""A drawing as a picture, or as DOT with all its geometry for `neato -n2`."""

from collections.abc import Mapping, Sequence
from typing import Any

from nx_orthocompact.adapters.common.curves import HUGGING
from nx_orthocompact.adapters.drawing import Geometry
from nx_orthocompact.adapters.graphviz import render
from nx_orthocompact.adapters.graphviz.dot.document import quote
from nx_orthocompact.adapters.graphviz.dot.measure import Arrow
from nx_orthocompact.adapters.graphviz.routes import numbers, spline
from nx_orthocompact.adapters.pictures.arrows import ARROW, ENDS, shapes_of
from nx_orthocompact.adapters.pictures.attributes import fill_of, stroke_of, style_of, width_of
from nx_orthocompact.adapters.pictures.colours import FRAME, FRAME_FILL, LINE, ink_on
from nx_orthocompact.adapters.pictures.lettering import LINE_HEIGHT, distinct_texts, legible
from nx_orthocompact.adapters.pictures.marks import FONTS
from nx_orthocompact.adapters.pictures.painter import MARGIN, STROKE, paint
from nx_orthocompact.adapters.pictures.scene import Caption, Compartment, texts_of
from nx_orthocompact.adapters.pictures.staging import stage
from nx_orthocompact.adapters.pictures.strokes import setbacks_in
from nx_orthocompact.adapters.pictures.svg import escaped, to_svg
from nx_orthocompact.adapters.pictures.xdot import to_xdot
from nx_orthocompact.model.rectangles import middle, size_of

_EDGE_LABELS = {"edge": ("label", "lp"), "tail": ("taillabel", "tail_lp")}
_EDGE_LABELS["head"] = "headlabel", "head_lp"
_DIRS = {(False, False): "none", (False, True): "forward", (True, False): "back"}
_FONT = f'"{",".join(FONTS)},sans-serif"'
_ARROW_LENGTHS = {"tee": 5, "none": 5, "dot": 8, "diamond": 12}  # Graphviz's; the rest have 10
_ROUNDED = {"shape": "box", "style": "filled,rounded"}
_OUTLINES = {"pill": _ROUNDED, "rounded": _ROUNDED, "none": {"style": "solid"}}


def picture(drawing: Geometry, fmt: str, scale: float | None = None) -> bytes:
    """As "svg", "png" or "pdf". Scale 1 is the size that Graphviz or the scene gives it."""
    if (source := drawing._look.dot) is not None:
        if scale:
            end, dpi = source.rindex(b"}"), scale * (96 if fmt == "png" else 72)
            source = source[:end] + f'graph [dpi="{dpi:f}"];\n}}\n'.encode()
        made = render(source, fmt)
        return made[made.index(b"<svg") :] if fmt == "svg" else made
    if fmt == "svg":
        return to_svg(paint(drawing), MARGIN, scale or 1).encode()
    return render(to_xdot(paint(drawing), MARGIN, fmt, scale), fmt)


def to_dot(drawing: Geometry) -> bytes:
    scene, look = stage(drawing, texts_of(drawing)), drawing._look
    ids = {v: _quoted(text) for v, text in distinct_texts(drawing.pos).items()}
    lines = [
        "digraph {" if look.directed else "graph {",
        f"graph [fontname={_FONT}, pad=0.15];",
        f'node [fontname={_FONT}, fixedsize=shape, color="{LINE}"];',
        f"edge [fontname={_FONT}, penwidth={STROKE}, arrowsize={ARROW / 11:.2f}];",
    ]
    for v, (box, outline) in scene.figures.items():
        fill, caption = fill_of(look.nodes.get(v, {})), scene.captions.get(("node", v))
        width, height = (f"{side / 72:.4f}" for side in size_of(box))
        own = {"pos": numbers(middle(box)), "width": width, "height": height, "label": ""}
        own |= {"shape": outline, "style": "filled", "fillcolor": fill}
        own |= _OUTLINES.get(outline, {})
        if stack := scene.compartments.get(v):
            own |= {"fontsize": numbers([stack[0].caption.font]), "fontcolor": ink_on(fill)}
            del own["label"]
            lines.append(f"{ids[v]} {_listed(own | {'margin': '0'})} [label={_table(stack)}];")
            continue
        if caption and caption.inside:
            own |= _lettering(caption, "label", None) | {"fontcolor": ink_on(fill)}
        else:
            own |= _lettering(caption, "xlabel", "xlp")
        lines.append(f"{ids[v]} {_listed(own)};")

    for i, (name, frame) in enumerate(scene.frames.items()):
        own = {"bb": numbers(frame), "style": "filled", "color": FRAME, "fillcolor": FRAME_FILL}
        title = scene.captions.get(("group", name))
        if title and title.upright:  # DOT cannot turn a text, so its letters are stacked
            room = scene.scale * size_of(drawing.labels["group", name])[1]
            font = min(title.font, room / len(title.text) / LINE_HEIGHT)
            title = title._replace(text="\n".join(title.text), font=font)
        own |= _lettering(title, "label", "lp")
        members = "; ".join(
            ids[v]
            for v, ((left, bottom, *_), _) in scene.figures.items()
            if frame[0] < left < frame[2] and frame[1] < bottom < frame[3]
        )
        lines.append(f"subgraph cluster_{i} {{ graph {_listed(own)}; {members} }}")

    rows = [look.edges.get(edge, {}) for edge in scene.routes]
    routes, arrows = list(scene.routes.values()), list(map(_arrow_lengths, scene.arrows.values()))
    widths = [width_of(data) or STROKE for data in rows]
    setbacks = setbacks_in(scene, routes, arrows, widths, HUGGING)
    for i, edge in enumerate(scene.routes):
        tips = [Arrow(length, length) if length else None for length in arrows[i]]
        own = {"pos": spline(routes[i], tips, setbacks[i]), **_edge(rows[i], scene.arrows[edge])}
        for kind, (text, place) in _EDGE_LABELS.items():
            own |= _lettering(scene.captions.get((kind, edge)), text, place)
        link = "->" if look.directed else "--"
        lines.append(f"{ids[edge[0]]} {link} {ids[edge[1]]} {_listed(own)};")
    return ("\n  ".join(lines) + "\n}\n").encode()


def _table(stack: Sequence[Compartment]) -> str:
    """Compartments as an HTML-like label that fills its node."""
    rows = []
    for i, (box, caption) in enumerate(stack):
        width, height = map(int, size_of(box))
        text = "".join(
            escaped(row).replace("\\", "\\\\") + f'<br align="{"left" if i else "center"}"/>'
            for row in caption.text.splitlines()
        )
        text = f"<b>{text}</b>" if caption.bold and text else text
        rule = 'border="1" sides="t" align="left"' if i else 'border="0"'
        rows.append(f'<tr><td width="{width}" height="{height}" {rule}>{text}</td></tr>')
    return f'<<table border="0" cellspacing="0" cellpadding="3">{"".join(rows)}</table>>'


def _are_plain(names: tuple[str, str]) -> bool:
    return {*names} <= {"", "normal"}


def _arrow_lengths(names: tuple[str, str]) -> list[float]:
    plain = _are_plain(names)
    return [
        sum(ARROW if plain else _ARROW_LENGTHS.get(shape, 10) + 1 for shape in shapes_of(name))
        for name in names
    ]


def _edge(data: Mapping[str, Any], names: tuple[str, str]) -> dict[str, str]:
    own = {
        "dir": _DIRS.get((bool(names[0]), bool(names[1])), "both"),
        "color": stroke_of(data),
        "style": style_of(data),
    }
    own |= {key: name for key, name in zip(ENDS, names) if name not in ("", "normal")}
    own |= {} if _are_plain(names) else {"arrowsize": "1"}
    width = width_of(data)
    return own | ({"penwidth": numbers([width])} if width else {})


def _lettering(caption: Caption | None, text: str, place: str | None) -> dict[str, str]:
    if caption is None:
        return {}
    # Graphviz reads entities in a label.
    own = {text: caption.text.replace("&", "&amp;"), "fontsize": numbers([caption.font])}
    return own | ({place: numbers(caption.at)} if place else {})


def _listed(attributes: Mapping[str, str]) -> str:
    return "[" + ", ".join(f"{key}={_quoted(text)}" for key, text in attributes.items()) + "]"


def _quoted(text: str) -> str:
    return quote(legible(text).replace("\\", "\\\\").replace("\n", "\\n"))
