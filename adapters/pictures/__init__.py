"""Drawings as pictures: SVG, DOT and matplotlib."""
