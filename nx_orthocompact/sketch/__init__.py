"""A shape from given directions or positions."""
