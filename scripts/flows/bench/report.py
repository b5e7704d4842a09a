"""The figures as a table, each beside its target."""

from flows.bench.subject import Figures

SPEEDS = {
    "bare": "Bare Verilated design",
    "lockstep": "Lockstep, two threads",
    "lockstep_one_thread": "Lockstep, one thread",
    "model": "--sim none",
    "icarus": "--sim icarus",
    "icarus_replay": "Icarus replaying a file",
    "cocotb": "cocotb on Icarus",
}

# The figure, its words, and the least or the most that it should be.
TARGETS = [
    ("lockstep_vs_bare", "Two threads / bare", ">=", 0.85),
    ("one_thread_vs_bare", "One thread / bare", ">=", 0.6),
    ("lockstep_vs_cocotb", "Two threads / cocotb", ">=", 300),
    ("icarus_vs_replay", "--sim icarus / its replay", ">=", 0.7),
    ("model_vs_bare_ultimem", "--sim none / bare UltiMem", ">=", 4),
    ("edit_vs_verilator_build", "Edit to verdict / cold build", "<=", 0.4),
    ("start_up_seconds", "Start-up, seconds", "<=", 0.05),
    ("fuzz_two_jobs", "fuzz, -j 2 / -j 1", ">=", 1.8),
    ("suite_two_jobs", "Suite, -j 2 / -j 1", ">=", 1.8),
    ("late_mismatch_seconds", "Mismatch at 1G, seconds", "<=", 2),
    ("megabytes", "Peak memory, MB", "<=", 64),
    ("megabytes_at_ten_times", "At ten times the cycles", "<=", 64),
]


def line(title: str, cells: list[str], end: str = "") -> str:
    return (f"{title:<30}" + "".join(f"{cell:<27}" for cell in cells) + end).rstrip() + "\n"


def speed_cell(speed: Figures) -> str:
    return "{:.3g} ({:.3g}-{:.3g})".format(*(speed[key] / 1e6 for key in ("median", "min", "max")))


def target_cell(figure: Figures | float | None, sign: str, target: float) -> str:
    if figure is None:
        return "-"
    value = figure["median"] if isinstance(figure, dict) else figure
    met = value >= target if sign == ">=" else value <= target
    return (f"{value:.3g}" if value < 100 else f"{value:.0f}") + ("" if met else "  MISSED")


def text(figures: Figures) -> str:
    carts = list(figures["carts"].values())
    lines = [f"Million bus cycles a second: the median (and range) of {figures['rounds']} rounds"
             f" of {figures['cycles']} cycles\n\n", line("", list(figures["carts"])),
             line("Cycles that are busy", [f"{cart['busy']:.0%}" for cart in carts])]
    for key, title in SPEEDS.items():
        if key in carts[0]["cycles_per_second"]:
            lines.append(line(title, [speed_cell(c["cycles_per_second"][key]) for c in carts]))
    lines.append("\n" + line("", list(figures["carts"]), "Target"))
    for key, title, sign, target in TARGETS:
        if any(key in cart for cart in carts):
            cells = [target_cell(cart.get(key), sign, target) for cart in carts]
            lines.append(line(title, cells, f"{sign} {target}"))
    return "".join(lines + [f"\nNot measured: {why}.\n" for why in figures["not_measured"]])
