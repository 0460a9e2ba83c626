"""Transit networks as schematic maps."""
