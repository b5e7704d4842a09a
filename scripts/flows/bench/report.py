"""The figures as a table, each beside its target."""

from flows.bench.subject import Figures

SPEEDS = {
    "bare": "Bare Verilated design",
    "lockstep": "Lockstep, two threads",
    "lockstep_one_thread": "Lockstep, one thread",
    "netlist": "--sim netlist, two threads",
    "model": "--sim none",
    "vice": "VICE in warp mode",
    "icarus": "--sim icarus",
    "icarus_replay": "Icarus replaying a file",
    "cocotb": "cocotb on Icarus",
}

# The figure, its words, and the least or the most that it should be.
TARGETS = [
    ("lockstep_vs_bare", "Two threads / bare", ">=", 0.9),
    ("one_thread_vs_bare", "One thread / bare", ">=", 0.7),
    ("netlist_vs_bare", "--sim netlist / bare", ">=", 1.3),
    ("lockstep_vs_cocotb", "Two threads / cocotb", ">=", 300),
    ("icarus_vs_replay", "--sim icarus / its replay", ">=", 0.7),
    ("model_vs_bare_ultimem", "--sim none / bare UltiMem", ">=", 4),
    ("model_vs_vice", "--sim none / VICE", ">=", 1),
    ("edit_vs_verilator_build", "Edit to verdict / cold build", "<=", 0.4),
    ("start_up_seconds", "Start-up, seconds", "<=", 0.05),
    ("fuzz_two_jobs", "fuzz, -j 2 / -j 1", ">=", 1.8),
    ("suite_two_jobs", "Suite, -j 2 / -j 1", ">=", 1.8),
    ("late_mismatch_seconds", "Mismatch at 1G, seconds", "<=", 2),
    ("check_seconds", "check, seconds", "", 0),
    ("megabytes", "Peak memory, MB", "<=", 32),
    ("megabytes_at_ten_times", "At ten times the cycles", "<=", 32),
]
# A VIC-20 is simpler than a C64.
VIC20_TARGETS = {"model_vs_bare_ultimem": 6}


def line(title: str, cells: list[str], end: str = "") -> str:
    return (f"{title:<30}" + "".join(f"{cell:<27}" for cell in cells) + end).rstrip() + "\n"


def speed_cell(speed: Figures | None) -> str:
    if speed is None:
        return "-"
    return "{:.3g} ({:.3g}-{:.3g})".format(*(speed[key] / 1e6 for key in ("median", "min", "max")))


def target_cell(figure: Figures | float | None, sign: str, target: float) -> str:
    if figure is None:
        return "-"
    value = figure["median"] if isinstance(figure, dict) else figure
    met = not sign or (value >= target if sign == ">=" else value <= target)
    return (f"{value:.3g}" if value < 100 else f"{value:.0f}") + ("" if met else "  MISSED")


def text(figures: Figures) -> str:
    carts = list(figures["carts"].values())
    lines = [f"Million bus cycles a second: the median (and range) of {figures['rounds']} rounds"
             f" of {figures['cycles']} cycles\n\n", line("", list(figures["carts"])),
             line("Cycles that are busy", [f"{cart['busy']:.0%}" for cart in carts])]
    for key, title in SPEEDS.items():
        if any(key in cart["cycles_per_second"] for cart in carts):
            lines.append(line(title, [speed_cell(c["cycles_per_second"].get(key)) for c in carts]))
    lines.append("\n" + line("", list(figures["carts"]), "Target"))
    for key, title, sign, target in TARGETS:
        if any(key in cart for cart in carts):
            on_vic20 = VIC20_TARGETS.get(key, target)
            cells = [target_cell(cart.get(key), sign,
                                 on_vic20 if cart["computer"] == "VIC-20" else target)
                     for cart in carts]
            words = f"{sign} {target}" + f", or {on_vic20} on a VIC-20" * (on_vic20 != target)
            lines.append(line(title, cells, words if sign else ""))
    return "".join(lines + [f"\nNot measured: {why}.\n" for why in figures["not_measured"]])
