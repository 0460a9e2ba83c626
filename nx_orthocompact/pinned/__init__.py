"""Diagrams of which a part is placed already: pinned nodes, and drawings after an edit."""
