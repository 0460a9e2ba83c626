"""Orthogonal drawings of networkx graphs, in the least area that their shape allows."""

import pkgutil

# In a checkout the adapters sit beside this folder; this finds them when it is the working one.
__path__ = pkgutil.extend_path(__path__, __name__)
