"""cartbench writes job.json in a private folder, and the flow answers with result.json."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from flows.common.errors import CannotRun, Unsupported

Json = dict[str, Any]


def serve(folder: Path, answer: Callable[[Json, Path], Json]) -> None:
    """A path in the job may hold any bytes, but the result is always valid UTF-8."""
    job = json.loads((folder / "job.json").read_text("utf-8", "surrogateescape"))
    try:
        result = answer(job, folder)
    except CannotRun as why:
        result = {"error": str(why)}
    except Unsupported as why:
        result = {"unsupported": str(why)}
    (folder / "result.json").write_text(json.dumps(result, ensure_ascii=False), "utf-8", "replace")
