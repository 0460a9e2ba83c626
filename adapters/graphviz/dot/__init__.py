"""The DOT language and the bundled Graphviz: documents, the child process, and measuring."""
