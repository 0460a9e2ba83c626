"""The numbers that trade time against area in compaction. None of them affects what is true.

Work is counted and never timed, so that results repeat. A unit is about a millisecond.
"""

# Which method runs, and for how long
LONG_CYCLE = 100  # vertices; a shorter cycle is solved sooner than it is kernelized
SMALL = 400  # chains; up to here most are near a critical path, so all are worth encoding
FIRST_TURN = 60  # sweeps for the search alone: enough for ordinary shapes, which load no solver
FINE_GRID = 6  # units a chain, from which on the order encoding is too long
SOLVER_ALONE = 1000  # work on a small shape of points, which by then it has seldom left open
TURN = 150  # sweeps for clause learning among boxes, before ruin and recreate has its turn
RECREATING = 0.5  # the length of that turn, in proportion
PATIENCE = 1 / 8  # of the work allowed: so much without a gain, and more seldom brings one
GAIN = 0.01  # of the objective; less is not seen in a picture
VISITS_A_UNIT = 1000  # of chains, in looking for a cycle
FEWEST_SWEEPS = 20  # if patience does not last for so many, no search gets as far as a drawing
LOOSE = 2  # times the least area: a start that is larger is no drawing to show, even out of time

# The heuristic
PILE = 4  # pairs that meet, for each body; among more, parting all that face each other is quicker
PUSH_GAIN = 0.002  # of the objective; a large problem can creep by less for many pushes
IDLE_PUSHES = 2  # in a row, before it gives up; two more gain a thousandth

# Ruin and recreate
NEIGHBOURS = 7  # at most so many bodies are freed from all others, or thrice that from each other
TRIES = 2  # on one ruin, whose graphs cost more to build than to use
NOISE = 0.05  # on the strain of a way, so that two tries differ
HEAT = 0.003  # the mean share by which a step may lengthen the sides, to leave a local minimum

# Branch and bound. In a crowd of conflicts, the worst share is decided before the next sweep.
CROWD = 40
CROWD_SHARE = 5

# Clause learning in the order encoding
DESCENT = 0.85  # of each side: a box that far inside a first drawing usually holds one too
MOST_KEY_CORNERS = 400  # in a face whose targets are encoded: there are quadratically many
PROPAGATIONS_A_CALL = 400_000  # short calls let the clock and Ctrl-C in
PROPAGATIONS_A_UNIT = 4_000
CLAUSES_A_UNIT = 600

# Clause learning on longest paths
WIDTHS = 1.3  # asked about at once, each way: a wider range prunes less, a narrower repeats more
RESTART = 50  # conflicts; new facts and a better order of decisions only count from the top
RECENCY = 1.05  # how much more a conflict says about what to decide next than the one before
LEARNT_CLAUSES = 2000  # at first; with more, watching them costs more than they save
STEPS_A_UNIT = 2000
STEPS_A_PAIR = 60  # to make a clause of two bodies

# Shortening
PASSES = 4  # each may part bodies in other ways; a fifth seldom changes anything
ONE_PASS = 2000  # bodies, from which on a second pass costs more than it shows
NEAR = 1.05  # times the least conceivable cost: not worth another pass
FLOW_LIMIT = 6_000_000  # chains times depth; a flow cannot be stopped, and this is about a second
SECONDS_A_PART = 3e-5  # that cannot be cut short, for each body and chain
SMALL_FLOW = 1000  # arcs and pulls; ten such flows in Python take as long as loading OR-Tools
SMALL_FLOWS = 10_000  # so a process that has solved that much loads it after all
TINY_FLOW = 80  # up to here Python is the quicker even when it is loaded

# Sliding
SLIDE_ROUNDS = 40  # of parting what collides; two or three are usual
SLIDE_VISITS = 400  # by all the pushes of one slider, for each chain; keeps it near linear

WIDER_WORK = 500  # on a problem that is solved only for its bound, which it seldom makes tight
