"""Draws what `cartbench map --json` reports: the computer's addresses between the two chips."""

from typing import Any

import svg

Json = dict[str, Any]

CELL = 0x2000  # each row of a chip
ROW, TOP, COLUMN, GAP, MARGIN = 28, 40, 190, 110, 12
LEFT = {"flash": MARGIN, "cpu": MARGIN + COLUMN + GAP, "sram": MARGIN + 2 * (COLUMN + GAP)}
TITLES = {"flash": "Flash", "cpu": "The CPU's addresses", "sram": "SRAM"}


def cpu_rows(windows: list[Json]) -> list[Json]:
    """The windows in order of address, and the ranges between them."""
    rows: list[Json] = []
    free = 0
    for window in sorted(windows, key=lambda window: int(window["first"])):
        if window["first"] > free:
            rows.append({"first": free, "last": window["first"] - 1})
        rows.append(window)
        free = window["last"] + 1
    return rows + ([{"first": free, "last": 0xFFFF}] if free <= 0xFFFF else [])


def draw_row(column: str, row: int, words: str, name: str, used: bool) -> list[str]:
    left, top = LEFT[column], TOP + ROW * row
    fill = svg.GREY if not used else svg.PALE_YELLOW if column == "cpu" else svg.PALE_BLUE
    colour = "" if used else ";fill:#666"
    return [svg.box(left, top, COLUMN, ROW, fill),
            svg.text(left + 8, top + ROW // 2, words, "text-anchor:start" + colour),
            svg.text(left + COLUMN - 8, top + ROW // 2, name, "text-anchor:end" + colour)]


def draw_access(row: int, place: Json, is_write: bool) -> str:
    """An arrow that points the way that the data goes."""
    side = 1 if place["chip"] == "sram" else -1
    middle = TOP + ROW // 2 + (5 if is_write else -5)
    cpu = (LEFT["cpu"] + (COLUMN if side > 0 else 0), middle + ROW * row)
    chip = (cpu[0] + side * GAP, middle + ROW * (place["first"] // CELL))
    (x, y), tip = (cpu, chip) if is_write else (chip, cpu)
    half = (x + tip[0]) // 2
    ahead = 8 if tip[0] > x else -8
    return svg.arrow(f"M{x} {y}C{half} {y} {half} {tip[1]} {tip[0] - ahead} {tip[1]}", tip,
                     "right" if ahead > 0 else "left", svg.ORANGE if is_write else svg.BLUE,
                     is_write)


def draw(report: Json, bank_size: int) -> str:
    rows = cpu_rows(report["windows"])
    accesses = [(n, row[way], way == "write") for n, row in enumerate(rows)
                for way in ("read", "write") if "first" in row.get(way, {})]
    shapes = [svg.text(LEFT[column] + COLUMN // 2, TOP - 18, title, "font-weight:bold")
              for column, title in TITLES.items()]
    for n, row in enumerate(rows):
        shapes += draw_row("cpu", n, f"${row['first']:04X}-${row['last']:04X}",
                           row.get("name", "no window"), "name" in row)
    height = len(rows)
    for chip in "flash", "sram":
        used = {place["first"] // CELL for _, place, _ in accesses if place["chip"] == chip}
        cells = (max(used, default=0) * CELL // bank_size + 1) * bank_size // CELL
        for n in range(cells):
            shapes += draw_row(chip, n, f"${n * CELL:05X}-${(n + 1) * CELL - 1:05X}",
                               f"bank {n * CELL // bank_size}", n in used)
        shapes.append(svg.text(LEFT[chip] + COLUMN // 2, TOP + ROW * cells + 14, "more banks",
                               "fill:#666"))
        height = max(height, cells + 1)
    shapes += [draw_access(*access) for access in accesses]
    bottom = TOP + ROW * height
    for y, word, colour in (bottom - 36, "reads", svg.BLUE), (bottom - 14, "writes", svg.ORANGE):
        shapes += [svg.arrow(f"M{MARGIN} {y}h40", (MARGIN + 48, y), "right", colour,
                             word == "writes"),
                   svg.text(MARGIN + 58, y, word, "text-anchor:start")]
    return svg.picture(LEFT["sram"] + COLUMN + MARGIN, bottom + MARGIN, "", shapes)
