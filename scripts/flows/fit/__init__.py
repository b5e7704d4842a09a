"""`cartbench fit`: synthesis, placement, timing and hazards."""
