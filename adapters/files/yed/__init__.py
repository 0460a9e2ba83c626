"""What yEd adds to GraphML and GML."""
