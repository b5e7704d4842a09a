"""The least that a cocotb test could do: set all pins with one write a step, and check the enables.

It has no CPU and no model, and its start-up is not timed. peers.py writes steps.hex.
"""

import time
from pathlib import Path
from typing import Any

import cocotb  # type: ignore[import]
from cocotb.triggers import Timer  # type: ignore[import]

from flows.bench.peers import ENABLES, PHI2


@cocotb.test()  # type: ignore[misc]
async def replay(dut: Any) -> None:
    rows = [[int(word, 16) for word in line.split()]
            for line in Path("steps.hex").read_text().splitlines()]
    pins, out, step = getattr(dut, "in"), dut.out, Timer(2500, "ns")
    start = time.perf_counter()
    for low, high, enables, counts in rows:
        for levels in (low, low | PHI2, high):
            pins.value = levels
            await step
        assert not counts or int(out.value[6:0]) & ENABLES == enables
        pins.value = high & ~PHI2
        await step
    Path("seconds").write_text(str(time.perf_counter() - start))
