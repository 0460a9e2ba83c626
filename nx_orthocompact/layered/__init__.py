"""A shape from a flow: cycles, ranks, the order in each layer, and channels between them."""
