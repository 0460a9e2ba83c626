"""The former home of `draw`."""

from nx_orthocompact.adapters.networkx.draw import draw

__all__ = ["draw"]
