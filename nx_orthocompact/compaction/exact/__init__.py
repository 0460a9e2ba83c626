"""Methods that prove a minimum: branch and bound, and clause learning."""
