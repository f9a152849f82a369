"""Draws the sketches that show what the keys of each kind of case mean: sketches.py FOLDER

They are not to scale. Places are in pixels, from the top left.
"""

import math
import sys
from pathlib import Path
from xml.sax.saxutils import escape

Point = tuple[float, float]

WIDTH = 760
INK, KEY, BLUE, RED = "#222", "#8a2b06", "#1464b4", "#c0281e"
SAND, CLAY, ROCK, ICE, WATER = "#f0e0b9", "#d9bba6", "#cfcfcf", "#d5e9f7", "#a9cdec"


class Sketch:
    def __init__(self, height: int) -> None:
        self.height = height
        self.marks: list[str] = []

    def _trace(self, tag: str, points: tuple[Point, ...], style: str) -> None:
        listed = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
        self.marks.append(f'<{tag} points="{listed}" {style}/>')

    def area(self, fill: str, *points: Point) -> None:
        self._trace("polygon", points, f'fill="{fill}" stroke="#777" stroke-width="0.6"')

    def line(self, *points: Point, ink: str = INK, width: float = 1, dashed: bool = False) -> None:
        dashes = ' stroke-dasharray="6 4"' if dashed else ""
        style = f'fill="none" stroke="{ink}" stroke-width="{width}"{dashes}'
        self._trace("polyline", points, style)

    def disc(self, centre: Point, radius: float, fill: str) -> None:
        self.marks.append(f'<circle cx="{centre[0]}" cy="{centre[1]}" r="{radius}" fill="{fill}" '
                          f'stroke="{INK}"/>')

    def arrow(self, tail: Point, tip: Point, ink: str = RED) -> None:
        back = math.degrees(math.atan2(tip[1] - tail[1], tail[0] - tip[0]))
        self.line(tail, tip, ink=ink)
        self._trace("polygon", (tip, polar(tip, 8, back - 20), polar(tip, 8, back + 20)),
                    f'fill="{ink}"')

    def span(self, start: Point, end: Point) -> None:
        self.arrow(start, end, INK)
        self.arrow(end, start, INK)

    def angle(self, corner: Point, radius: float, first: int, last: int) -> None:
        self.line(*(polar(corner, radius, degrees) for degrees in range(first, last + 1, 3)))

    def text(self, at: Point, words: str, anchor: str = "start") -> None:
        """Words between backticks are keys."""
        parts = [f'<tspan font-family="monospace" fill="{KEY}">{escape(part)}</tspan>' if i % 2
                 else escape(part) for i, part in enumerate(words.split("`"))]
        self.marks.append(f'<text x="{at[0]}" y="{at[1]}" text-anchor="{anchor}">'
                          f'{"".join(parts)}</text>')

    def svg(self) -> str:
        return "\n".join([
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{self.height}" '
            f'viewBox="0 0 {WIDTH} {self.height}" font-family="sans-serif" font-size="13" '
            f'fill="{INK}">', '<rect width="100%" height="100%" fill="white"/>', *self.marks,
            "</svg>\n"])


def polar(centre: Point, radius: float, degrees: float) -> Point:
    """Angles run anticlockwise from the right, as the reader sees them."""
    angle = math.radians(degrees)
    return centre[0] + radius * math.cos(angle), centre[1] - radius * math.sin(angle)


def section() -> Sketch:
    page = Sketch(380)
    surface = (60, 100), (340, 100), (520, 220), (700, 220)
    page.area(CLAY, *surface, (700, 330), (60, 330))
    page.area(SAND, (60, 100), (340, 100), (430, 160), (60, 160))
    page.area(ROCK, (475, 190), (550, 190), (595, 220), (520, 220))
    page.line(*surface, width=2)
    page.line((60, 330), (700, 330), width=3)
    for x, y in surface:
        page.disc((x, y), 3, INK)
    page.text((610, 210), "`surface`")
    page.text((380, 350), "`base` or `bedrock`", "middle")
    page.text((54, 250), "`left`", "end")
    page.text((706, 280), "`right`")
    page.text((70, 122), "first of the `layers`")
    page.text((150, 153), "its `bottom`")
    page.text((70, 318), "last of the `layers`")
    page.line((540, 204), (565, 162))
    page.text((548, 156), "`regions`: a `polygon`")

    page.line((60, 200), (330, 212), (520, 250), (700, 252), ink=BLUE, width=1.6)
    page.text((150, 224), "`water_table`")
    for x in range(110, 211, 20):
        page.arrow((x, 66), (x, 99))
    page.line((110, 66), (210, 66), ink=RED)
    page.text((160, 38), "`surcharges`: `pressure`", "middle")
    page.text((110, 59), "`from`", "middle")
    page.text((210, 59), "`to`", "middle")

    page.line((280, 100), (284, 135), (288, 100), ink=BLUE, width=1.6)
    page.span((298, 101), (298, 135))
    page.line((284, 96), (300, 62))
    page.text((285, 56), "`tension_crack`")
    page.text((305, 127), "`depth`")
    page.disc((340, 100), 5, RED)
    page.text((350, 93), "`monitor`, by default the crest")
    page.arrow((350, 290), (420, 290))
    page.arrow((350, 290), (350, 255))
    page.text((426, 294), "`kh`")
    page.text((357, 264), "`kv`")
    page.text((342, 294), "`seismic`", "end")

    page.arrow((20, 365), (55, 365), INK)
    page.arrow((20, 365), (20, 330), INK)
    page.text((59, 369), "x")
    page.text((16, 323), "y")
    return page


def wall() -> Sketch:
    page = Sketch(420)
    centre, inner, outer = (350, 215), 90, 145
    page.disc(centre, outer, ICE)
    page.disc(centre, inner, "white")
    page.disc(centre, 2, INK)
    for degrees in range(0, 360, 15):
        length = 36 + 14 * math.cos(math.radians(2 * degrees))
        page.arrow(polar(centre, outer + length, degrees), polar(centre, outer, degrees))
    page.text((552, 219), "`pressure`")
    page.text((350, 38), "`least_pressure`", "middle")
    for degrees in range(210, 331, 30):
        page.arrow(polar(centre, inner - 22, degrees), polar(centre, inner, degrees))
    page.text((350, 244), "`inner_pressure`", "middle")
    page.arrow(centre, polar(centre, inner, 40), INK)
    page.text((378, 180), "`inner_radius`", "end")
    page.span(polar(centre, inner, 40), polar(centre, outer, 40))
    page.line((446, 140), (560, 110), width=0.6)
    page.text((565, 112), "`thickness`")
    page.line(polar(centre, inner, 180), polar(centre, outer, 180), dashed=True)
    page.text((256, 208), "0", "end")
    page.text((210, 208), "1")
    page.line((232, 218), (135, 262), width=0.6)
    page.text((130, 268), "`through_wall`", "end")
    page.text((350, 339), "frozen ground", "middle")
    page.text((20, 405), "A shaft, seen from above")
    return page


def island() -> Sketch:
    page = Sketch(380)
    top, sea, bed, silt, bottom = 70, 130, 250, 295, 345
    page.area(WATER, (20, sea), (740, sea), (740, bed), (20, bed))
    page.area(SAND, (280, top), (540, top), (690, bed), (130, bed))
    page.area(CLAY, (20, bed), (740, bed), (740, silt), (20, silt))
    page.area(ROCK, (20, silt), (740, silt), (740, bottom), (20, bottom))
    page.area(ICE, (20, sea - 6), (235, sea - 6), (217, sea + 16), (20, sea + 16))
    page.line((230, sea), (590, sea), width=0.6)
    page.text((300, 105), "`fill_above`")
    page.text((230, 236), "`fill_below`")
    page.text((230, 277), "`silt`")
    page.text((230, 325), "`below_silt`")

    page.span((280, 52), (540, 52))
    page.text((410, 45), "`diameter`", "middle")
    page.line((545, top), (715, top), width=0.6)
    page.span((705, top), (705, sea))
    page.text((698, 104), "`height`", "end")
    page.span((725, sea), (725, bed))
    page.text((719, 152), "`water_depth`", "end")
    page.span((725, bed), (725, silt))
    page.text((719, 277), "`thickness`", "end")

    page.line((197, 170), (623, 170), ink=RED, dashed=True)
    page.span((285, sea), (285, 170))
    page.text((292, 155), "`loading_depth`")
    page.line((232, sea), (256, 180), (320, 200), (500, 200), (564, 180), (588, sea), ink=BLUE,
              width=1.6)
    page.span((440, top), (440, 200))
    page.text((447, 105), "`freeze_depth`")
    page.text((440, 217), "freezing front", "middle")

    page.arrow((130, sea + 5), (222, sea + 5))
    page.text((30, 114), "`ice_load` or `driving_force`")
    page.line((180, 190), (147, 190), (147, 230))
    page.text((140, 204), "`side_slope`", "end")
    page.text((30, 45), "`air_temperature`")
    page.text((30, 170), "`sea_temperature`")
    page.text((20, 368), "A section through the middle of the round island")
    return page


def scour() -> Sketch:
    page = Sketch(350)
    base, bed, crest = 260, 200, 140
    toe, entry, top = (300, base), (404, bed), (508, crest)
    page.area(WATER, (20, 60), (740, 60), (740, base), (20, base))
    page.area(SAND, (20, base), toe, entry, (740, bed), (740, 310), (20, 310))
    page.area(CLAY, entry, top, (680, bed))
    page.area(ROCK, toe, top, (508, base))
    page.area(ICE, (90, 30), (560, 30), (560, 110), toe, (90, base))
    page.text((110, 100), "ice, of `width` B into the page")
    page.arrow((400, 85), (490, 85))
    page.text((400, 78), "`speed`")
    page.text((445, 238), "dead wedge", "middle")
    page.text((555, 188), "mound", "middle")
    page.text((480, 298), "seabed: `friction`, `undrained_strength`", "middle")

    page.angle(toe, 34, 30, 180)
    page.text((285, 216), "`rake`", "end")
    page.line((508, base), (725, base), width=0.6, dashed=True)
    page.span((715, bed), (715, base))
    page.text((708, 235), "`depth`", "end")
    page.line(top, (725, crest), width=0.6, dashed=True)
    page.span((715, crest), (715, bed))
    page.text((735, 132), "`mound_ratio` × `depth`", "end")
    page.angle((680, bed), 60, 162, 180)
    page.line((630, 194), (622, 213), width=0.6)
    page.text((615, 225), "`mound_slope`", "middle")

    page.span((76, 60), (76, base))
    page.text((70, 165), "`draft`", "end")
    page.span((90, 274), (300, 274))
    page.text((195, 291), "`keel_length`", "middle")
    page.text((20, 335), "Some models have a bed that rises ahead of the ice, by `bed_slope`")
    return page


SKETCHES = {f"{draw.__name__}-keys.svg": draw for draw in (section, wall, island, scour)}

if __name__ == "__main__":
    for name, draw in SKETCHES.items():
        Path(sys.argv[1], name).write_text(draw().svg())
