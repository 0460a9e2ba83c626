"""Formats for exchanging graphs: each is read into a page, and rewritten or written anew."""
