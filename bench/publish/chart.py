"""Draws ratio against speed as SVG: a row of panels for each set of files."""

import math
from dataclasses import dataclass
from html import escape

from results import Figures

PANEL_WIDTH, PANEL_HEIGHT = 470, 320
LEFT, RIGHT, TOP, BOTTOM = 55, 20, 40, 45
SLOWEST, FASTEST = 10, 20_000  # MB/s
OURS, THEIRS = "#0b62d6", "#555555"
LETTER_WIDTH, LINE_HEIGHT = 7.0, 13

Box = tuple[float, float, float, float]  # left, top, right, bottom


@dataclass(frozen=True)
class Point:
    name: str
    speed: float
    ratio: float
    colour: str


def text(x: float, y: float, content: str, style: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" {style}>{escape(content)}</text>'


def overlap(a: Box, b: Box) -> bool:
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


def place_label(x: float, y: float, name: str, taken: list[Box]) -> Box:
    """The first spot round the point that is inside the panel and free, or else the first."""
    width = LETTER_WIDTH * len(name)
    offsets = [(7, -7), (-7 - width, -7), (-width / 2, -20), (-width / 2, 6)]
    offsets += [(5, -18), (5, 4), (-5 - width, -18), (-5 - width, 4), (-width / 2, 18)]
    spots = [(x + dx, y + dy, x + dx + width, y + dy + LINE_HEIGHT) for dx, dy in offsets]
    inside = [spot for spot in spots if spot[0] > LEFT and spot[2] < PANEL_WIDTH]
    return next((spot for spot in inside if not any(overlap(spot, box) for box in taken)), spots[0])


def panel(title: str, points: list[Point]) -> list[str]:
    right, bottom = PANEL_WIDTH - RIGHT, PANEL_HEIGHT - BOTTOM
    highest = max(point.ratio for point in points)
    step = next((step for step in (0.1, 0.25, 0.5, 1, 2, 5) if 1 + 6 * step > highest), highest / 5)
    steps = math.floor((highest - 1) / step + 0.3) + 1

    def x_of(speed: float) -> float:
        return LEFT + (right - LEFT) * math.log(speed / SLOWEST) / math.log(FASTEST / SLOWEST)

    def y_of(ratio: float) -> float:
        return bottom - 12 - (bottom - 12 - TOP) * (ratio - 1) / (steps * step)

    parts = [
        text(LEFT, TOP - 14, title, 'font-weight="bold" font-size="14"'),
        text((LEFT + right) / 2, bottom + 34, "MB/s, one thread", 'text-anchor="middle"'),
        text(
            -(TOP + bottom) / 2,
            14,
            "compression ratio",
            'transform="rotate(-90)" text-anchor="middle"',
        ),
    ]
    for speed in (30, 100, 300, 1000, 3000, 10_000):
        parts.append(f'<path d="M{x_of(speed):.0f} {TOP}V{bottom}" stroke="#e2e2e2"/>')
        parts.append(text(x_of(speed), bottom + 16, f"{speed:,}", 'text-anchor="middle"'))
    for ratio in (1 + i * step for i in range(steps + 1)):
        parts.append(f'<path d="M{LEFT} {y_of(ratio):.0f}H{right}" stroke="#e2e2e2"/>')
        parts.append(text(LEFT - 7, y_of(ratio) + 4, f"{ratio:.3g}", 'text-anchor="end"'))

    points = sorted(points, key=lambda point: -point.ratio)  # so that labels stack as points do
    places = [(x_of(point.speed), y_of(point.ratio)) for point in points]
    taken = [(x - 5, y - 5, x + 5, y + 5) for x, y in places]
    for point, (x, y) in zip(points, places, strict=True):
        taken.append(place_label(x, y, point.name, taken))
        label = taken[-1]
        near_x, near_y = min(max(x, label[0]), label[2]), min(max(y, label[1]), label[3])
        parts.append(f'<path d="M{x:.0f} {y:.0f}L{near_x:.0f} {near_y:.0f}" stroke="#999999"/>')
        parts.append(f'<circle cx="{x:.0f}" cy="{y:.0f}" r="4.5" fill="{point.colour}"/>')
        parts.append(text(label[0], label[3] - 2, point.name, f'fill="{point.colour}"'))
    return parts


def draw(folders: dict[str, dict[str, Figures]]) -> str:
    """Takes each set's codecs by name."""
    width, height = 2 * PANEL_WIDTH, len(folders) * PANEL_HEIGHT
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" '
        'font-family="Helvetica, Arial, sans-serif" font-size="12">',
        '<rect width="100%" height="100%" fill="white"/>',
    ]
    for row, (folder, codecs) in enumerate(folders.items()):
        for column, direction in enumerate(("encode", "decode")):
            points = [
                Point(
                    name,
                    getattr(figures, direction),
                    figures.ratio,
                    OURS if name.split(",")[0].split()[0] == "huff" else THEIRS,
                )
                for name, figures in codecs.items()
            ]
            parts.append(f'<g transform="translate({column * PANEL_WIDTH} {row * PANEL_HEIGHT})">')
            parts += [*panel(f"{folder}: {direction}", points), "</g>"]
    return "\n".join([*parts, "</svg>\n"])
