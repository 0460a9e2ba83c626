"""Coordinates across the flow, from a linear programme."""
