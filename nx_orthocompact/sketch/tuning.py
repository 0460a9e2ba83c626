"""The numbers that steer how a sketch is read."""

# Right-angled sketches.
NOISE = 0.65  # in units: Graphviz rounds to five digits, and clips at its outlines
ROUNDING = 1e-9  # of the drawing's size: coordinates this close are the same but for rounding
FRAME_STEP = 4  # between nested frames of a draft, which leaves room for the shadows of labels
PARTING_ROUNDS = 200  # each parts all bodies that collide; a sound sketch needs a few

# A traced drawing is squared if each segment is off its axis by no more than these two.
JITTER = 0.08  # of the median length of a segment
SLANT = 0.25  # of its own length
NEAR = 3  # times the largest such error: two parts as close as this were meant to touch

TIE = 0.01  # of a segment: how near to its end a tie between two parts may be

# Other sketches, in parts of the sketch's extent.
GRAIN = 3e-6  # points as close as this are one point
MARGIN = 2e-4  # inside a frame, and between nodes that coincide
CORNER = 1e-3  # cut off two lines that trade parts, so that they no longer touch

BLUR = 0.75  # how far off a route may be, if it comes from a drawing in the diagram's own units
GRAZING = 0.1  # the sine of an angle at which a crossing may be an accident
UNTANGLING = 400_000  # segments and crossings looked at, in all rounds: about a second
PERTURBATIONS = 40  # tries for general position; the first nearly always gives it

# The stub with which an end reaches its port.
STUB_STEPS = 5  # segments of a stub, which is half a turn at most
STUB_RADIUS = 0.02  # of the way to the nearest point of a route, so that it crosses nothing there
SIDE_ANGLE = 0.9  # quarter turns that the ports of one side take up; below 1, so sides stay apart
LEAST_ANGLE = 1e-3  # quarter turns between two ends that would leave in one direction
