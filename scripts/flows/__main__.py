"""Run by cartbench, with the name of a flow and the folder that holds its job."""

import importlib
import sys
from pathlib import Path


def main() -> None:
    name, folder = sys.argv[1], Path(sys.argv[2])
    sys.setrecursionlimit(200_000)  # a netlist is walked gate by gate
    # Python has put this folder on its path, but a package is found from the folder above it.
    sys.path[0] = str(Path(__file__).parents[1])
    from flows.common import job_files
    job_files.serve(folder, importlib.import_module(f"flows.{name}.main").answer)


if __name__ == "__main__":
    main()
