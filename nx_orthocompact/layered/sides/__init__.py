"""Where lines meet nodes: the side of each end, its place on that side, and its label."""
