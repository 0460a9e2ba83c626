"""The numbers that steer relaxed shapes. Work is for each unit of effort, and one more."""

# Choosing the edges that change.
CHOICE_WORK = 40_000  # vertices looked at, before the choice becomes greedy
CHOICE_ROUNDS = 12  # however small the map is; each solves a covering problem anew
COVER_BRANCHES = 2_000  # of one covering problem; a few mistakes in a map need dozens
RIVALS = 8  # straight edges on one side that are weighed against each other; pairs are quadratic

# The order of rows and columns.
PARTING_ROUNDS = 25  # crossings that are pushed apart seldom come back more often
ORDER_WORK = 1_500  # vertices in all the orders that are tried
MOST_ORDERS = 8  # a small map has few that differ

STRAIGHTENING_WORK = 150  # vertices in all the drawings that try to take out a jog

FEW_SHAPES = 0.5  # of the edges; with fewer, the usual search gets a try as well

# The grid on which edges are routed.
MOST_ROUTED = 1_000  # edges in one map; each takes longer than the one before
LANE = 8  # between two lines; it is halved for the middle of a pair, and again by the router
CROSSING = 12.0  # in rooms of detour: on a map, a crossing is much worse than a long way round

# The sketch at its real size.
WIDENINGS = 4  # attempts with ever longer sides; the third nearly always has room
SHARING_WORK = 300  # nodes and edges in all the drawings that try a second straight edge on a side
