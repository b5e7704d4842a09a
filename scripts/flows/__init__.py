"""The Python flows that cartbench runs. sim/util/script.h is the other side."""
