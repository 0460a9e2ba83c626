"""The numbers that steer where free and new nodes go. Prices are in pitches, as in routing."""

MAX_PLACED = 20_000  # nodes, and edges: each search for a route looks through all that is drawn

AGAINST_FLOW = 16.0  # above two crossings: what the author said comes before a plain picture
WEAK_FLOW = 1.5  # where the flow is only a preference: about a bend
GROWTH = 0.2  # for each node's worth of area that the bounding box gains
TRACKS = 3  # of edges, between two nodes as they are first placed; compaction takes back the rest
FILL = 0.6  # of the pins' bounding box, that nodes and their gaps may take where it is roomy
TIGHT_EDGES = 10  # for each unit of effort: so small a graph is also placed without those tracks

# Stress majorization, which gives free nodes their first places.
PIVOTS = 250  # nodes whose distances count; more cost time and change little
STRESS_ROUNDS = 60

# Local search from there, for each unit of effort.
STARTS = 0.75
SWEEPS = 3
MOVES = 500  # in all, about 0.2 s
HEAT = 0.8  # what chance adds to a move in the first sweep
RESTARTS = 2  # in all, where a free node ends against the flow; after that the pins are to blame

FEW_PINS = 4  # up to here a drawing made without the pins can often be stretched onto them
STRETCHES = 3  # of its eight reflections are tried

# A new node in an earlier drawing.
PUSH = 1.5  # for each unit that the drawing must be pushed apart to make room for it
NEW_CROSSING = 7.0  # dearer than in routing alone, as it was when the old shape was chosen
GUESSED_PAIRS = 1_000_000  # of a spot and a thing that may be in its way
ROUTED_SPOTS = 8  # of the likeliest spots get real routes
VARIANTS = 1.0  # that are compacted and compared, for each unit of effort
VARIANT_EDGES = 100  # in all of them, for each unit of effort

# Between finished drawings, as parts of the area, on a graph of ten edges or so.
BEND_SHARE, CROSSING_SHARE, LENGTH_SHARE = 0.7, 3.0, 0.3
UNMET_SHARE = 0.5

WORK = 60  # of the compactor, for each unit of effort: nobody asked for this shape
