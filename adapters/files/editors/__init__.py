"""Diagrams from editors, whose boxes, groups and labels are laid out anew."""
