"""The numbers that steer the search for a shape."""

# Selection.
FINALISTS = 3
CLOSE = 0.2  # further compaction seldom gains more than this on a rival
