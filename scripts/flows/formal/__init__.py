"""`cartbench prove` and `mutate`: circuits of the model and the design, for a solver."""
