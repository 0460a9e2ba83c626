"""The choice among shapes: one cost function, and the moves that improve a shape."""
