"""Parsers that keep all that a file holds, so that it can be written back."""
