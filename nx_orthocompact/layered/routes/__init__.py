"""From ordered layers to a first drawing: sides, places across the flow, and channels."""
