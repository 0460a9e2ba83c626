"""What every adapter shares: options, units, names and text."""
