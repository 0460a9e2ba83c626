"""Moved to `dot.document`."""

from nx_orthocompact.adapters.graphviz.dot.document import *  # noqa: F403
