"""The numbers that steer the choice of directions for an embedding."""

from typing import NamedTuple

NOISE = 8  # the highest price of a term that only breaks ties

# Prices, in bends.
UNDRAWN = 0.02  # a bend of a link that is not drawn: nobody sees it, but it takes room
CROWDED = 3.0  # one end too many on a side, which makes the node grow
OFF_CLUSTER_PORT = 60.0  # an end that meets a frame a quarter turn off its port: nearly a demand
OFF_HEADING = 0.4  # an end that leaves by another side than in a right-angled sketch
OFF_BEARING = 3.0  # an edge that runs square to its bearing in a sketch: worse than a detour
AGAINST_BEARING = 0.6  # a segment that loses ground on that bearing
TURN_AT_STATION = 0.45  # a sketched line that turns at a node with two edges: better than a bend
TURN_OF_LINE = 1.2  # at a node, times the square root of the lines that turn there


class FlowPrices(NamedTuple):
    """In bends."""

    astray: float  # no segment runs with the flow
    against: float  # a segment runs against it
    sideways: tuple[float, float]  # the tail, and the head, are met from the side


FLOW = FlowPrices(0.8, 1.8, (0.03, 0.03))  # a preference, which is not worth a bend
FIRM_FLOW = FlowPrices(8.0, 4.0, (0.6, 1.2))  # a demand, which is worth a detour

# Of a full turn too many, by how firmly a direction is known: not at all, as a preference, as a
# demand. A link gives way before an angle, since it can wind and the darts of a vertex cannot.
LINK_PRICES = (100, 400, 1600)
ANGLE_PRICES = (200, 600, 2000)

# Sides that several edges share.
ROUNDS = 2  # of choosing the edges that turn; without ports or courses, a second gains nothing
RELIEFS = 3  # further rounds to move ends off overfull sides, before all sides are fixed
MOST_ABREAST = 100  # each one more is checked against all the others

SWEEPS = 200  # of conjugate gradients for the field, which only breaks ties
