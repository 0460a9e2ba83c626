"""The numbers that steer the layered style, by phase. Work is counted, never timed."""

TANGLE_ROUNDS = 3  # of sifting nodes so that fewer edges run back; later ones seldom move any

# Ranks: the price of each rank that an edge of weight 1 spans, or a frame.
RANK_EDGE = 8  # so that an edge of weight 0, at a price of 1, still breaks ties
RANK_FRAME = 8  # as much, so that members without edges share a row

# Order. A crossing costs the product of the weights of its two links.
EDGE = 4  # against 1 for a precedence that is not drawn
COLUMN = 8  # two edges that must run straight cannot cross
BORDER = 1  # a frame's side: edges must get in and out, so more would buy crossings of edges
DETOUR = 2  # for an edge within a layer that has a node between its ends
PARTED = 6  # for a line between those of a trunk, which then is two: less than a crossing
STRETCH = 2  # for each node moved off its shortest rank, which must save more than that
# Work is in links and items looked at.
ORDERING_WORK = 15_000  # for each unit of effort; four times as much saves under 2% of crossings
FIRST_SHARE = 0.3  # of that for the shortest ranks: other ranks gain more than other starts
TRIAL_WORK = 20  # for each link and item, on ranks that differ by one move
SETUP_WORK = 10  # for each link and item, to rank and build a graph
SIFTING_WORK = 3  # a round of sifting, in barycentre sweeps
LEAST_GAIN = 0.02  # sweeps go on while each saves this part of the crossings
PATIENCE = 1
WIDEST_SIFTED = 400  # blocks; sifting a layer takes quadratic time

# Shapes that are compacted and compared, for each unit of effort.
SHAPE_WORK, MOST_SHAPES = 35, 1.25  # edges in all of them together, and their number
RIVAL = 4  # an order with this much more cost may win on area
PRICES = 1.0, 0.35, 2.5  # of a bend, in turn
RETRIES = 3  # further plans, while every first drawing has failed
NARROWING = 0.7  # each plan for a limit on the width has ranks this much narrower

# Places across the flow.
BEND = 1.4  # a bend on every edge is worth this much more width; each also costs a track
# What else may widen a drawing, in bends.
LONG_EDGE = 0.5  # a long edge without a jog; they add up, so each gets less than it saves
CENTRED = 2  # an edge from the middle of one node to the middle of the next
CENTRED_PARENT = 4  # a trunk in the middle of its branches
TREE_WIDTH = 0.05  # of its width that a tree may gain by centring parents, beside one node
SMALL_TREE = 50  # nodes; up to here every parent is centred, since each one shows
SMALL = 2000  # items; beyond, long edges are straight from the start, which is quicker
STRAIGHTENING_WORK = 40_000_000  # attempts times variables: enough for about 1,500 nodes
ESTIMATE_SWEEPS = 4
LABEL_STOPS = 12  # places along a segment that a label tries, to get back to its end
TITLE_PLACES = 8  # gaps between lines that a title tries; with more lines, just the outer two
# Prices for each unit of length, which only decide the direction of each jog.
PULL_EDGE, PULL_FRAME, PULL_SHARED_END, PULL_LONE_END = 2, 1, 1, 3

# Compaction.
# Neighbours in a layer stay level, against 2 for the length of an edge. A small step between two
# that are about as deep looks like a mistake, so those pull harder.
PULL_LEVEL, PULL_ALIKE, ALIKE = 1, 3, 1.3
FREE_BODIES = 300  # beyond, lines and labels keep their order too; below, freedom gains 2%
