"""A DOT file as Graphviz draws it with positions kept, for judging by its ink alone."""

import json
import math
from itertools import combinations, pairwise


def numbers(text):
    return tuple(map(float, text.split(",")))


def hull(points):
    xs, ys = zip(*points)
    return min(xs), min(ys), max(xs), max(ys)


def gap(a, b):
    """Between two rectangles or points; negative if they overlap."""
    a, b = (tuple(r) * (4 // len(r)) for r in (a, b))
    return max(a[0] - b[2], b[0] - a[2], a[1] - b[3], b[1] - a[3])


def inside(inner, outer):
    return all(outer[k] <= inner[k] and inner[k + 2] <= outer[k + 2] for k in (0, 1))


def texts(item):
    """Each line of text in an item's labels, with the rectangle that its letters fill."""
    found, size = {}, 14
    for op in (op for key in ("_ldraw_", "_hldraw_", "_tldraw_") for op in item.get(key, [])):
        if op["op"] == "F":
            size = op["size"]
        elif op["op"] == "T":
            x, y = op["pt"]
            x -= op["width"] * "lcr".index(op["align"]) / 2
            found[op["text"].strip()] = (x, y - 0.2 * size, x + op["width"], y + 0.75 * size)
    return found


def route(edge):
    """From tip to tip, with one point a bend."""
    words = edge["pos"].split()
    first, last = ([numbers(w[2:]) for w in words if w[0] == mark] for mark in "se")
    line = []
    for p in first + [numbers(w) for w in words if w[0] not in "se"] + last:
        if line[1:] and any(line[-2][k] == line[-1][k] == p[k] for k in (0, 1)):
            line.pop()
        if p not in line[-1:]:
            line.append(p)
    return line


def runs(edge):
    return [hull(pair) for pair in pairwise(route(edge))]


def box(node):
    (x, y), a, b = numbers(node["pos"]), 36 * float(node["width"]), 36 * float(node["height"])
    return x - a, y - b, x + a, y + b


def off_outline(node, point):
    """The distance from a point to the outermost ellipse or polygon of a node."""
    op = [op for op in node["_draw_"] if op["op"] in "eEpP"][-1]
    if "rect" in op:
        x, y, a, b = op["rect"]
        return abs(math.hypot((point[0] - x) / a, (point[1] - y) / b) - 1) * max(a, b)
    z, corners = complex(*point), [complex(*p) for p in op["points"]]
    return min(
        abs(z - p - (q - p) * min(max(((z - p) / (q - p)).real, 0), 1))
        for p, q in pairwise(corners + corners[:1])
        if p != q
    )


class Rendered:
    def __init__(self, child, dot):
        self.graph = json.loads(child.render(dot, "json"), strict=False)
        objects, count = self.graph.get("objects", []), self.graph["_subgraph_cnt"]
        self.subgraphs = {o["name"]: o for o in objects[:count]}
        self.nodes = {o["name"]: o for o in objects[count:]}
        self.edges = [
            dict(e, ends=(objects[e["tail"]]["name"], objects[e["head"]]["name"]))
            for e in self.graph.get("edges", [])
        ]

    def edge(self, tail, head):
        return next(e for e in self.edges if e["ends"] == (tail, head))

    def box(self, name):
        return box(self.nodes[name])

    def frame(self, name):
        return numbers(self.subgraphs[name]["bb"])

    def check(self):
        """Right angles; nothing covers a node or a label; edge labels are by their edges."""
        edges = [e for e in self.edges if "_draw_" in e]
        boxes = {name: box(node) for name, node in self.nodes.items()}
        assert all(gap(a, b) > 0 for a, b in combinations(boxes.values(), 2))
        for edge in edges:
            for run in runs(edge):
                assert run[0] == run[2] or run[1] == run[3]
                assert all(gap(run, b) > 0 for v, b in boxes.items() if v not in edge["ends"])
            lines = texts(edge).values()  # one may stand behind the others
            for ink in lines:
                assert min(gap(ink, run) for run in runs(edge)) < 40 + 17 * (len(lines) - 1)
        labels = [
            ink
            for item in (self.graph, *self.subgraphs.values(), *edges)
            for ink in texts(item).values()
        ]
        labels += [
            texts(node)[node["xlabel"]] for node in self.nodes.values() if node.get("xlabel")
        ]
        others = [*boxes.values(), *(run for edge in edges for run in runs(edge))]
        for i, ink in enumerate(labels):
            assert all(gap(ink, other) > 0 for other in others + labels[:i])
        return self
