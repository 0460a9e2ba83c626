"""Moved to `dot.outline`."""

from nx_orthocompact.adapters.graphviz.dot.outline import *  # noqa: F403
