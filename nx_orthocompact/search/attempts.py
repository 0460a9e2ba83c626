"""The place from which the pipeline takes `find_shape`."""

from nx_orthocompact.search.shapes import find_shape

__all__ = ["find_shape"]
