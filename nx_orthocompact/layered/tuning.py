"""The numbers that steer the layered style, by phase. Work is counted, never timed.

What a reader dislikes is priced in `cost.py`.
"""

TANGLE_ROUNDS = 3  # of sifting nodes so that fewer edges run back; later ones seldom move any
CYCLE_WORK = 700  # edges, in all the further ways to break the cycles that are compared

# Ranks: the price of each rank that an edge of weight 1 spans, or a frame.
RANK_EDGE = 8  # so that an edge of weight 0, at a price of 1, still breaks ties
RANK_FRAME = 8  # as much, so that members without edges share a row

# Trunks and fans.
HUB = 5  # alike edges; fewer are plainer apart, since each can run straight or round a corner
LATERAL_ENDS = 1  # of a crowded side can be expected to leave by a lateral one
RIBBON = 4  # long edges of a trunk; fewer run apart until they reach the hub
SPINE = 3  # times as long as any other branch of its fan, or twice that if it is not slender
MOST_AT_A_SPINE = 4  # members; a larger fan is centred all the same
SLENDER = 2  # nodes for each rank

# Order. A crossing costs the product of the weights of its two links.
EDGE, UNSEEN = 4, 1
SLIGHT = 3  # an edge that the author has left out of the ranking
BRANCH = 5  # of a trunk, since a line through it parts siblings
COLUMN = 8  # two edges that must run straight cannot cross
BORDER = 2  # a frame's side, so that passing through a frame is as bad as a crossing
DETOUR = 2  # for an edge within a layer that has a node between its ends
ENCLOSED = 2  # for a source that stands between two lines from one node
PARTED = 6  # for a line between those of a trunk, which then is two: less than a crossing
ORDERING_WORK = 30_000  # links and items looked at, for each unit of effort
TIDYING = 0.5  # as much again, to bring children back into written order
SIFTING_WORK = 3  # a round of sifting, in barycentre sweeps
LEAST_GAIN = 0.02  # sweeps go on while each saves this part of the crossings
PATIENCE = 1
WIDEST_SIFTED = 400  # blocks; sifting a layer takes quadratic time
MOST_ORDERS = 16

# Drawings that are made and compared, for each unit of effort.
DRAWING_WORK, MOST_DRAWINGS = 110, 3  # edges in all of them together, and their number
RIVAL = 32  # an order with one crossing more may win on all else
NARROWING = 0.7  # each plan for a limit on the width has ranks this much narrower

# Sides and places across the flow. Lengths are in gaps between lines.
GIVE = 3  # that the rough places may lack for a line to leave by a lateral side
LEAST_LEAN = 0.8  # of the way to that side; a line that leads less far can leave with the flow
HOOK = 1.5  # that a lateral line to the next row must clear its node by, beyond its arrowhead
LONE_PLAY = 0.6  # of the way from the middle of its side to the last place where an end may be
SHARED_PLAY = 0.75  # the same for several ends, of the way to the corner
MOST_RELIEVED = 40  # terminals of a node with ports; the search for room takes quartic time
JOG = 2  # a shorter one looks like a mistake
SNAP = 2  # that nodes may move to make a line straight
HUB_SNAP = 4  # the same for a hub, to be in line with a member in the middle of its fan
SPARE_JOG = 9  # the same, for an edge that has another jog
SNAPPING_ROUNDS = 2
PARTING_ROUNDS = 3
MOST_RETURNED = 400  # edges of a graph whose sides are chosen a second time

AIR = 0.5  # more than the usual gap beside a trunk, and between a node and a line that passes it

# Rows. Lengths are in gaps between nodes.
DEEP = 5  # a node that is this much deeper than the usual one may span rows
ROW = 3  # of length that it is then worth to keep two nodes level
NEAR = 1.5  # two nodes of different frames that are this near to level become so

# What the compaction shortens inside the least box: prices for each unit of length.
PULL_EDGE, PULL_HUB, PULL_FRAME, PULL_END_LABEL = 2, 3, 6, 6

FREE_BODIES = 300  # in a larger sketch lines and labels keep their order too, to save time
