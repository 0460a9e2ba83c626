"""The compaction problem, its constraint graphs and bounds, and the heuristics."""
