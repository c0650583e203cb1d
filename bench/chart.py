"""A bar chart of speed-ups, as SVG."""

import math
from html import escape

LEFT, WIDTH, TOP, STEP = 130, 480, 56, 24
LOWEST, HIGHEST = 0.5, 200
COLOURS = ("#26619c", "#a9c4e0")


def place_of(speed_up: float) -> float:
    return LEFT + WIDTH * math.log(min(max(speed_up, LOWEST), HIGHEST) / LOWEST) / math.log(HIGHEST / LOWEST)


def text(x: float, y: float, words: str, anchor: str = "start") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{escape(words)}</text>'


def box(x: float, y: float, width: float, height: float, colour: str) -> str:
    return f'<rect x="{x:.0f}" y="{y:.0f}" width="{width:.0f}" height="{height:.0f}" fill="{colour}"/>'


def draw(bars: list[tuple[str, float, float]]) -> str:
    """Each bar has a name, and the speed-ups with and without native code."""
    width, height = LEFT + WIDTH + 40, TOP + STEP * len(bars) + 10
    parts = [box(0, 0, width, height, "white"), text(10, 18, "Times as fast as Maude")]
    for x, colour, words in zip((260, 380), COLOURS, ("native code", "--no-jit")):
        parts += [box(x, 9, 10, 10, colour), text(x + 15, 18, words)]
    for tick in (1, 2, 5, 10, 20, 50, 100):
        parts.append(box(place_of(tick), TOP - 8, 1, height - TOP, "#555" if tick == 1 else "#ddd"))
        parts.append(text(place_of(tick), TOP - 14, str(tick), "middle"))
    for index, (name, *speed_ups) in enumerate(bars):
        y = TOP + STEP * index
        parts += [text(LEFT - 8, y + 13, name, "end"), text(place_of(max(speed_ups)) + 5, y + 10, f"{speed_ups[0]:.1f}")]
        for offset, speed_up, colour in zip((0, 10), speed_ups, COLOURS):
            ends = sorted((place_of(1), place_of(speed_up)))
            parts.append(box(ends[0], y + offset, ends[1] - ends[0], 9, colour))
    style = f'width="{width}" height="{height}" font-family="sans-serif" font-size="12"'
    opening = f'<svg xmlns="http://www.w3.org/2000/svg" {style}>'
    return "\n".join([opening, *parts, "</svg>\n"])
