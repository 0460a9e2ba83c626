"""What the phases hand to each other, and the checks on it."""
