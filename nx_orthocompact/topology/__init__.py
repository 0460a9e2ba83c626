"""Components, planarization and embedding: everything that comes before angles."""
