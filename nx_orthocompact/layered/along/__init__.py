"""Coordinates along the flow: tracks in the channels, a first drawing, and its rows."""
