"""Answers the jobs of `cartbench prove`, `cartbench mutate` and toggle coverage."""

from pathlib import Path

from flows.common.errors import Unsupported
from flows.common.job_files import Json
from flows.formal import constants, mutate, prove
from flows.formal.job import Job
from flows.formal.solver import Undecided

TASKS = {"prove": prove.prove, "plant": mutate.plant, "sort": mutate.sort,
         "constants": constants.find}


def answer(fields: Json, folder: Path) -> Json:
    job = Job(fields, folder)
    try:
        return TASKS[job.task](job)
    except Undecided as why:
        raise Unsupported(str(why)) from None
