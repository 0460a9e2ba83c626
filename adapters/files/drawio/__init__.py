"""draw.io (diagrams.net), in and out."""
