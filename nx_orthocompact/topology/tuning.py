"""The numbers that steer the search for few crossings. Work is counted in darts looked at."""

# The budget.
WORK_PER_EFFORT = 300_000  # a few million take a second
WORK_PER_EDGE = 200  # at any effort: a first drawing gains much from one round of moves
REPEATS = 0.5  # for each unit of effort: once descents agree so often, another seldom does better
TEST_WORK = 200  # of a planarity test, for each edge
# Up to so many edges, work is in proportion to their square: few edges have few drawings.
SMALL_CORE = 150
SMALL_PIECE = 60  # lower, since ports and groups make each move dearer and the search harder

# First drawings.
MOST_GROWN = 400  # random growth is a poor start for more edges than this
LONG_DETOUR = 7  # in edges; an edge with no shorter way round it is the first to be blamed
PIVOTS = 12  # of the layout by pivot MDS; it only has to give the overall form
MANY_EDGES = 200  # from here on, a sample is cheaper than finding out that a drawing is hopeless
SAMPLE = 16  # edges

# Moves.
KICKS = 0.12  # the share of moves that may be a step back, once the others no longer help
PATIENCE = 7  # rounds of moves without a gain, before starting anew
TRIES = 12  # to find another embedding; most moves do not apply to a rigid graph
