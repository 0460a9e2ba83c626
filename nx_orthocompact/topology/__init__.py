"""Planarization and embedding: everything that comes before angles."""
