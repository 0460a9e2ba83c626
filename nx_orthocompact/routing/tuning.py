"""The numbers that steer routing. Prices are in pitches: see `ports.pitch_of`."""

BEND = 1.5  # a detour of one or two nodes is worth a bend less
CROSSING = 2.5  # at more, edges go round the whole drawing to save one or two
FRAME_CROSSING = 2.4  # times that: an edge in a stranger's frame reads as if it belonged there
SHARED_SIDE = 0.1  # for each end already there: free sides first, other things being equal
FULL_SIDE = 8.0  # more ends than the side holds at full gaps; nearly anything is better
OFF_CENTRE = 1.25  # for each unit along the side; above 1, so that corners are no short cut
AGAINST_FLOW = 3.0  # for an end that sets out backwards, to save a crossing or a bend
OWN_PORT = 4.0  # for an end that leaves its trunk: more than the two bends it could save

# The part of the drawing that one search sees, round the edge's two nodes.
MARGIN = 2.0
WIDE_MARGIN = 4.0  # for an edge that has crossings to lose
# Grid lines on an axis. Time goes with their square, so a long edge first tries a sample.
LINES, MOST_LINES = 90, 1200
NEAR_LINES = 8  # on either side of an end, which the sample always has
MOST_BENDS = 40
EVICTED = 8  # edges at one node that make way for one that is shut out; more are a full hub
ATTEMPTS = 3  # at a drawing that keeps old routes; each routes all the other edges anew

# For each unit of effort.
PASSES = 0.5  # of rip-up and reroute; a third seldom changes anything
REROUTES = 250  # in all passes together, so that a large drawing gets less than one pass

NUDGE_ROUNDS = 150  # n parallel runs even out in about n * n
NUDGE_REACH = 2.0  # pitches that a segment may move at once; it bounds the pairs to watch

FRAME_TRACKS = 2  # kept free inside a frame while edges are routed, and given back afterwards

LABEL_STOPS = 12  # places tried along one segment
LABEL_EVICTIONS = 4  # spots that are tried by rerouting the edges in their way
LABEL_DETOURS = 0.25, 0.5, 1, 2  # least segment lengths, in sides of the label; all segments grow
