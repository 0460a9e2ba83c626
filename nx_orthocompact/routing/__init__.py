"""Right-angled routes, labels and frames round nodes that already have their places."""
