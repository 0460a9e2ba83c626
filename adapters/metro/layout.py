"""draft"""
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from random import Random
from typing import NamedTuple

from nx_orthocompact import pipeline
from nx_orthocompact.adapters.metro.captions import Caption, captions_of
from nx_orthocompact.adapters.metro.plan import LABEL_GAP, Plan
from nx_orthocompact.adapters.metro.services import Services
from nx_orthocompact.adapters.metro.spots import choose_spots
from nx_orthocompact.adapters.options import Options, Report
from nx_orthocompact.adapters.units import Unit
from nx_orthocompact.representation.compass import Point, Rect
from nx_orthocompact.representation.diagram import Diagram, Edge, End, Node, Sketch
from nx_orthocompact.representation.settings import Settings


class Schematic(NamedTuple):
    boxes: Sequence[Rect]
    routes: Sequence[Sequence[Point]]
    captions: Mapping[int, tuple[Caption, Rect]]
    report: Report


def lay_out(services: Services, sketch: Sketch, options: Options) -> Schematic:
    import time
    t=time.process_time()
    net = services.network
    lines = {}
    for ps in services.passages:
        for i, (_, a, b) in enumerate(ps):
            for end in a, b:
                lines[end] = (*lines.get(end, ()), i)
    edges = [Edge(t.tail, t.head, ends=(End(lines=lines.get((e, 0), ())), End(lines=lines.get((e, 1), ())))) for e, t in enumerate(net.tracks)]
    first = pipeline.draw(Diagram([Node()] * len(net.stations), edges, sketch=sketch), Settings(method="heuristic", effort=0)).placement
    plan = Plan(services, first.routes, 16, (0, 0))
    P = 56, 40
    centres = [((b[0] + b[2]) / 2 * P[0], (b[1] + b[3]) / 2 * P[1]) for b in first.boxes]
    routes = [[(x * P[0], y * P[1]) for x, y in r] for r in first.routes]
    caps = captions_of(services)
    for _ in range(2):
        t1=time.process_time()
        spots = choose_spots(plan, caps, centres, routes, Random(0))
        t2=time.process_time()
        nodes = [Node(s, label=spots[v].room, label_at=(spots[v].side, spots[v].corner)) if v in spots else Node(s) for v, s in enumerate(plan.sizes)]
        def length(e):
            r = first.routes[e]
            if len(r) > 2: return 18 + plan.breadths[e] // 2
            k = int(r[0][0] == r[1][0])
            ends=edges[e][:2]
            return max(8,(P[k] - sum(plan.sizes[v][k] for v in ends) // 2) if all(net.stations[v].stop for v in ends) else 0)
        es = [edge._replace(width=plan.breadths[e], min_length=length(e)) for e, edge in enumerate(edges)]
        out = pipeline.draw(Diagram(nodes, es, sketch=Sketch(centres, routes), spacing=16, edge_spacing=16, label_spacing=LABEL_GAP), options.settings(Unit()))
        p = out.placement
        centres = [((b[0] + b[2]) / 2, (b[1] + b[3]) / 2) for b in p.boxes]
        routes = p.routes
        print(t1-t, t2-t1, time.process_time()-t2, out.width, out.height, {k:round(v,2) for k,v in out.stats.items()})
    return Schematic(p.boxes, p.routes, {v: (s.caption, p.labels["node", v]) for v, s in spots.items()}, Report.of(out, Unit(), options.objective))
