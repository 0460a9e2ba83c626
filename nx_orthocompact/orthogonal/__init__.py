"""A shape from an embedding: Tamassia's flow, the Kandinsky model, and direction constraints."""
