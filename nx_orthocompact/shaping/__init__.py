"""From an embedding to a shape, and from a shape to a compaction problem."""
