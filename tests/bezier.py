"""Chains of cubic curves as points, for judging what is painted."""

import re
from itertools import pairwise

import numpy as np


def pieces(chain):
    return [tuple(map(tuple, chain[i : i + 4])) for i in range(0, len(chain) - 3, 3)]


def bends(chain):
    """The pieces that are not level or upright."""
    return [p for p in pieces(chain) if p[0][0] != p[3][0] and p[0][1] != p[3][1]]


def setback(piece):
    """Along x and along y."""
    return abs(piece[0][0] - piece[3][0]), abs(piece[0][1] - piece[3][1])


def along(piece, count=33):
    """Points of one piece, as complex numbers, by de Casteljau's construction."""
    t, points = np.linspace(0, 1, count), [complex(*point) for point in piece]
    while points[1:]:
        points = [a + (b - a) * t for a, b in pairwise(points)]
    return points[0]


def enters(piece, rect):
    z = along(piece)
    return np.any((rect[0] < z.real) & (z.real < rect[2]) & (rect[1] < z.imag) & (z.imag < rect[3]))


def apart(one, other):
    return abs(along(one, 200)[:, None] - along(other, 200)).min()


def of_dot(edge):
    return [tuple(map(float, w.split(","))) for w in edge["pos"].split() if w[0] not in "se"]


def of_svg(element):
    """A polyline, or a path of one M and then L and C."""
    steps = element.get("d") or "M" + element.get("points").replace(" ", "L")
    chain = []
    for letter, text in re.findall(r"([MLC])([^MLC]+)", steps):
        values = list(map(float, text.replace(",", " ").split()))
        points = list(zip(values[::2], values[1::2]))
        chain += [chain[-1], *points * 2] if letter == "L" else points
    return chain
