"""Which layer each node is in, and the order of all that is in a layer."""
