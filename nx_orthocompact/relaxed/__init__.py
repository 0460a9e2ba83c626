"""Shapes that are kept as far as they can be, as a right-angled sketch."""
