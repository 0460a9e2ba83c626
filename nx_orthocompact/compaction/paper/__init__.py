"""What the paper adds for shapes of points: saturators, the kernel and the height programme."""
