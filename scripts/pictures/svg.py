"""What all the drawings share: a frame, text, boxes and arrows."""

from html import escape

INK, BLUE, ORANGE = "#222", "#0b5cad", "#b34700"
GREY, PALE_BLUE, PALE_YELLOW = "#f0f0f0", "#dcebfa", "#fff3c4"
STYLE = (f"text{{font:12px monospace;fill:{INK};text-anchor:middle}}"
         f"path{{fill:none;stroke:{INK};stroke-width:1.5}}")


def picture(width: int, height: int, style: str, shapes: list[str]) -> str:
    """A picture brings its own white background, so that it reads on a dark page too."""
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}">', f"<style>{STYLE}{style}</style>",
        f'<rect width="{width}" height="{height}" fill="#fff"/>', *shapes, "</svg>\n"])


def text(x: int, y: int, words: str, style: str = "") -> str:
    """y is the middle of the line."""
    styled = f' style="{style}"' if style else ""
    return f'<text x="{x}" y="{y + 4}"{styled}>{escape(words)}</text>'


def box(x: int, y: int, width: int, height: int, fill: str) -> str:
    return f'<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="{fill}" stroke="#888"/>'


def arrow(route: str, tip: tuple[int, int], towards: str, colour: str = INK,
          dashed: bool = False) -> str:
    """`route` is SVG path data that ends at `tip`, going left, right, up or down."""
    head = {"left": "l8 -4v8z", "right": "l-8 -4v8z", "up": "l-4 8h8z", "down": "l-4 -8h8z"}
    dashes = ";stroke-dasharray:5 3" if dashed else ""
    return (f'<path d="{route}" style="stroke:{colour}{dashes}"/>'
            f'<path d="M{tip[0]} {tip[1]}{head[towards]}" style="stroke:none;fill:{colour}"/>')
