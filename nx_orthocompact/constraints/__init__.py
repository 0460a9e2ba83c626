"""A first drawing becomes a compaction problem: boxes, ports, labels, frames and alignments."""
