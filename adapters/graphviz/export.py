"""A drawing as DOT with all its geometry, for `neato -n2`."""

from collections.abc import Mapping
from typing import Any

from nx_orthocompact.adapters.drawing import Drawing, Place
from nx_orthocompact.adapters.graphviz.document import quote
from nx_orthocompact.adapters.graphviz.measure import Arrow
from nx_orthocompact.adapters.graphviz.routes import numbers, spline
from nx_orthocompact.adapters.pictures.colours import colour, ink_on
from nx_orthocompact.adapters.pictures.lettering import distinct_texts, legible
from nx_orthocompact.adapters.pictures.painter import (
    FRAME,
    FRAME_FILL,
    LINE,
    fill_of,
    style_of,
    width_of,
)
from nx_orthocompact.adapters.pictures.scene import ARROW, Caption, arrows_of, stage, texts_of
from nx_orthocompact.adapters.pictures.spots import extent, middle

_EDGE_LABELS = {"edge": ("label", "lp"), "tail": ("taillabel", "tail_lp")}
_EDGE_LABELS["head"] = "headlabel", "head_lp"
_DIRS = {(False, False): "none", (False, True): "forward", (True, False): "back"}


def to_dot(drawing: Drawing) -> bytes:
    scene, look = stage(drawing, texts_of(drawing)), drawing._look
    ids = {v: _quoted(text) for v, text in distinct_texts(drawing.pos).items()}
    lines = [
        "digraph {" if look.directed else "graph {",
        "graph [fontname=Helvetica, pad=0.15];",
        f'node [fontname=Helvetica, fixedsize=shape, color="{LINE}"];',
        f"edge [fontname=Helvetica, penwidth=1.5, arrowsize={ARROW / 11:.2f}];",
    ]
    for v, (box, outline) in scene.figures.items():
        fill, caption = fill_of(look.nodes.get(v, {})), scene.captions.get(("node", v))
        width, height = (f"{side / 72:.4f}" for side in extent(box))
        own = {"pos": numbers(middle(box)), "width": width, "height": height, "label": ""}
        own |= {"shape": outline, "style": "filled", "fillcolor": fill}
        if outline == "pill":
            own |= {"shape": "box", "style": "filled,rounded"}
        if caption and caption.inside:
            own |= _lettering(caption, "label", None) | {"fontcolor": ink_on(fill)}
        else:
            own |= _lettering(caption, "xlabel", "xlp")
        lines.append(f"{ids[v]} {_listed(own)};")

    for i, (name, frame) in enumerate(scene.frames.items()):
        own = {"bb": numbers(frame), "style": "filled", "color": FRAME, "fillcolor": FRAME_FILL}
        own |= _lettering(scene.captions.get(("group", name)), "label", "lp")
        members = "; ".join(
            ids[v]
            for v, ((left, bottom, *_), _) in scene.figures.items()
            if frame[0] < left < frame[2] and frame[1] < bottom < frame[3]
        )
        lines.append(f"subgraph cluster_{i} {{ graph {_listed(own)}; {members} }}")

    for edge, route in scene.routes.items():
        own = _edge(route, look.edges.get(edge, {}), look.directed)
        for kind, (text, place) in _EDGE_LABELS.items():
            own |= _lettering(scene.captions.get((kind, edge)), text, place)
        link = "->" if look.directed else "--"
        lines.append(f"{ids[edge[0]]} {link} {ids[edge[1]]} {_listed(own)};")
    return ("\n  ".join(lines) + "\n}\n").encode()


def _edge(route: list[Place], data: Mapping[str, Any], directed: bool) -> dict[str, str]:
    arrows = arrows_of(data, directed)
    own = {
        "pos": spline(route, [Arrow(ARROW, ARROW) if wanted else None for wanted in arrows]),
        "dir": _DIRS.get(arrows, "both"),
        "color": colour(data.get("color")) or LINE,
    }
    width = width_of(data)
    return own | {"style": style_of(data)} | ({"penwidth": numbers([width])} if width else {})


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
