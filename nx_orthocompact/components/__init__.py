"""Splitting a diagram into components, packing their drawings, and bounds for the whole."""
