"""Least coordinates for one kind of problem: separation constraints between chains."""
