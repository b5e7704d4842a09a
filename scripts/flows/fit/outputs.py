"""Hands the files that the flow made to the user."""

import shutil
from pathlib import Path

from flows.common.errors import CannotRun


def withdraw(path: Path) -> None:
    try:
        path.unlink(missing_ok=True)
    except OSError as why:
        raise CannotRun(f"{path}: {why.strerror}") from None


def publish(source: Path, folder: Path) -> Path:
    """Copies a result to the user's folder, so that a kill leaves the old file or the new."""
    target, draft = folder / source.name, folder / f".{source.name}.{source.parent.name}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, draft)
        draft.replace(target)
    except OSError as why:
        raise CannotRun(f"{target}: {why.strerror}") from None
    return target
