"""The numbers that steer how components are numbered and packed."""

# Packing.
PAGE = 1.5  # width to height, as of a screen: up to here a drawing is not held to be thin
COLUMNS = 64  # of an outline; a notch that is narrower than one takes nothing
MOST_GUESTS = 200  # among more, the notches of one component matter little
SQUARE_TENTHS = range(8, 17)  # strip widths by the side of a square, from upright to beyond a page
STRIPS = 30  # of those and of the ends of rows are tried
STRIP_BOXES = 5000  # are placed in all of them, so that very many components get one strip

# Components are alike and free to move, so a search of the whole seldom ends unless it is small.
INTERLOCK_BODIES = 400
INTERLOCK_WORK = 1000

# Renumbering.
LARGE = 5000  # edges; a smaller shape fits the cache however it is numbered
SAMPLE = 500  # edges tell the median distance between neighbours' numbers well enough
SCATTERED = 1 / 20  # of the nodes: that distance is 0.29 at random, and far less in a grid's rows
