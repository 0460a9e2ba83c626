"""The numbers that steer the search for a shape. Costs are in the log of the area: 0.01 is 1%."""

from typing import NamedTuple


class Weights(NamedTuple):
    bend: float  # a bend on every edge costs as much as this
    page: float  # a box may be so much longer than wide at no cost
    strip: float  # and past this it costs much


# The cost function. Among boxes a bend is a small thing, and one saved can leave a large hole.
POINTS, BOXES = Weights(4.0, 1.6, 2.6), Weights(1.4, 2.0, 3.2)
ALONG_FLOW = 2  # times as long in the direction of a flow, which a reader scrolls along
OVERSTEP = 10  # of a limit on the width or height: more than any gain in area
# In bends between points.
CROSSING = 30  # so that only a large gain in area is bought with one
UNMET = 10  # a port or a firm flow that is not kept, or a node that grows without need
LOST_BEARING = 5  # an edge that runs backwards to its sketch
KINK = 0.03  # a path that turns at a node: straight is better, all else being equal

# The budget, for each unit of effort.
SHAPES = 2.3  # each settles in a local minimum about 6% from the next, so several pay
STEPS = 175  # of annealing, for all shapes together; one shape gains little after 200
# Pairs: where the nodes are alike, and where sizes, labels, ports or frames are mixed in. Those
# bring more embeddings that differ, and make the estimate rough.
WALK = 6, 12  # steps among embeddings
ENTRIES = 0.2, 0.5  # further shapes that are compacted
# In links. Below `SMALL` annealing soon runs out of moves. Above `LARGE` the budget falls as this
# power of the size, since each step takes longer.
SMALL, LARGE, TAPER = 30, 110, 0.6
POSING_SECONDS = 1e-4, 5e-4  # for each link between points, and boxes: left of the time limit

# The walk among embeddings.
WALK_HEAT = 0.7  # in bends
DEPTH = 1.2  # area grows about as this power of the depth to which faces are nested
ROOM = 16  # for the squares of the faces' shares of all darts: trees fold away in large faces
REVERSAL = 2.6  # in bends, for an edge that runs against the flow
FIRM = 5  # reversals, for one of an edge that must follow the flow

# The estimate.
SLIP = 0.45  # the part of a large box that others cannot slip past as ends slide along its sides
SMOOTHING = 0.7  # the weight of the mean path against the longest, which alone has wide plateaus
REMEMBERED = 1_000_000  # directions, in all the states that one shape remembers

# Annealing.
HEAT = 0.5  # at first, divided by the vertices; runs are too short to gain by more
SWINGS = 0.12  # the share of moves that rehang a part, if there are many bridges
STEERED = 0.4  # the share of moves that start on a critical path
LARGEST_TURN = 10  # in links; larger turns are slow to find and seldom kept
FUTILE = 0.1  # of a step, for a move that is dropped before it is measured
FEWEST_STEPS = 0.02  # for each link; fewer change nothing that shows

# Large trees and strips, which annealing is too slow for.
LARGE_TREE = 20  # in vertices
PACKING = 40  # layouts of subtrees that are tried, for each link and unit of effort
PACKED_LINKS = 340  # links beyond these bring no more of them
FEWEST_LAYOUTS, MOST_LAYOUTS = 9, 900  # ways to combine the layouts of a vertex's subtrees
LEAST_MEANDER = 12  # nodes; annealing folds a shorter path as well
FOLD_PLAY = 0.15  # of a row: how far a fold may move to meet fewer edges

# Selection.
FINALISTS = 3
CLOSE = 0.2  # further compaction seldom gains more than this on a rival
