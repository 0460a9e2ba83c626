"""The only code that knows node names, attributes and files."""
