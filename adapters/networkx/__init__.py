"""The public functions: a networkx graph becomes a diagram, and its outcome a `Drawing`."""
