"""DOT in and out, measured and rendered by Graphviz."""
