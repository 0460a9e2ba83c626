"""The former name of `points.pose_sketched_points`."""

from nx_orthocompact.sketch.points import pose_sketched_points as pose_traced

__all__ = ["pose_traced"]
