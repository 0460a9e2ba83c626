"""Moved to `dot.measure`."""

from nx_orthocompact.adapters.graphviz.dot.measure import *  # noqa: F403
