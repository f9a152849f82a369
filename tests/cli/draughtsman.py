"""Draws lines and outlines through ezdxf, in each of the ways that DXF has for them."""

import math

import ezdxf
import numpy as np
from ezdxf.math import OCS, Matrix44, Vec3
from ezdxf.math.triangulation import mapbox_earcut_2d


def new_drawing(units=6, version="R2010"):
    document = ezdxf.new(version)
    document.header["$INSUNITS"] = units
    return document


class Pen:
    """Draws in a layout. `to_layout` takes the section's (x, y) to that layout's coordinates."""

    def __init__(self, layout, layer, to_layout=Matrix44(), backwards=False):
        self.layout, self.to_layout, self.own = layout, to_layout, {"layer": layer}
        normal = to_layout.ux.cross(to_layout.uy).normalize() * (-1 if backwards else 1)
        self.plane, self.flat = OCS(normal), {"layer": layer, "extrusion": normal}

    def space(self, points):
        return [self.to_layout.transform(Vec3(at)) for at in points]

    def in_plane(self, points):
        return [self.plane.from_wcs(at) for at in self.space(points)]

    def light(self, points, closed=False):
        flat = self.in_plane(points)
        self.layout.add_lwpolyline([at.vec2 for at in flat], close=closed,
                                   dxfattribs={**self.flat, "elevation": flat[0].z})

    def old(self, points, closed=False):
        flat = self.in_plane(points)
        self.layout.add_polyline2d([at.vec2 for at in flat], close=closed,
                                   dxfattribs={**self.flat, "elevation": (0, 0, flat[0].z)})

    def spatial(self, points, closed=False):
        self.layout.add_polyline3d(self.space(points), close=closed, dxfattribs=self.own)

    def loose(self, points, closed=False):
        ends = self.space(points + points[:closed])
        sides = list(zip(ends, ends[1:]))
        for side in sides[1::2] + [side[::-1] for side in sides[::2]]:
            self.layout.add_line(*side, dxfattribs=self.own)

    def spline(self, points, closed=False):
        """A cubic in Bézier's form whose pieces are straight."""
        ends = self.space(points + points[:closed])
        controls = [a.lerp(b, k / 3) for a, b in zip(ends, ends[1:]) for k in range(3)] + ends[-1:]
        knots = [0] + [i for i in range(len(ends)) for _ in range(3)] + [len(ends) - 1]
        self.layout.add_open_spline(controls, 3, knots, dxfattribs=self.own)

    def _filled(self, add, points):
        flat = self.in_plane(points)
        return (add(dxfattribs={**self.flat, "elevation": (0, 0, flat[0].z)}),
                [at.vec2 for at in flat])

    def hatch(self, points, closed=True):
        hatch, corners = self._filled(self.layout.add_hatch, points)
        hatch.set_pattern_fill("ANSI31")
        hatch.set_seed_points([(1, 1)])
        hatch.paths.add_polyline_path(corners)

    def edges(self, points, closed=True):
        hatch, corners = self._filled(self.layout.add_hatch, points)
        path = hatch.paths.add_edge_path()
        for side in zip(corners, corners[1:] + corners[:1]):
            path.add_line(*side)

    def bounded(self, points, closed=True):
        self.hatch(points)
        self.loose(points, True)

    def polygon(self, points, closed=True):
        polygon, corners = self._filled(self.layout.add_mpolygon, points)
        polygon.paths.add_polyline_path(corners)

    def solids(self, points, closed=True):
        for corners in mapbox_earcut_2d(points):
            self.layout.add_solid(self.in_plane(corners), dxfattribs=self.flat)

    def faces(self, points, closed=True):
        for corners in mapbox_earcut_2d(points):
            self.layout.add_3dface(self.space(corners), dxfattribs=self.own)

    def polyface(self, points, closed=True):
        self.layout.add_polyface(dxfattribs=self.own).append_faces(
            [self.space(corners) for corners in mapbox_earcut_2d(points)])

    def mesh(self, points, closed=True):
        with self.layout.add_mesh(dxfattribs=self.own).edit_data() as data:
            for corners in mapbox_earcut_2d(points):
                data.add_face(self.space(corners))


LINE_WAYS = [Pen.light, Pen.old, Pen.spatial, Pen.loose, Pen.spline]
OUTLINE_WAYS = LINE_WAYS + [Pen.hatch, Pen.edges, Pen.bounded, Pen.polygon, Pen.solids, Pen.faces,
                            Pen.polyface, Pen.mesh]


def pen_in_blocks(document, layer, to_world, depth, chance):
    """A pen within `depth` blocks, each moved, turned, stretched and tilted in space."""
    layout, inherits = document.modelspace(), depth and chance.random() < 0.5
    for level in range(depth):
        name = f"Part{len(document.blocks)}"
        block = document.blocks.new(name, base_point=[chance.uniform(-9, 9) for _ in range(3)])
        normal = chance.choice([(0, 0, 1), (0, 0, -1), (0.01, 0, 1), (1, 2, 3), (0, -1, 0)])
        insert = layout.add_blockref(
            chance.choice([name, name.upper(), name.lower()]),
            [chance.uniform(-99, 99) for _ in range(3)],
            dxfattribs={"layer": layer if inherits and level == 0 else "0", "extrusion": normal,
                        "rotation": chance.uniform(0, 360),
                        **{f"{axis}scale": chance.choice([1, -1, 0.5, 3]) for axis in "xyz"}})
        inverse = insert.matrix44()
        inverse.inverse()
        layout, to_world = block, to_world @ inverse
    return Pen(layout, "0" if inherits else layer, to_world, chance.random() < 0.3)


def distance_between(a, b, closed=False):
    """The farthest that a corner of either line lies from the other."""
    def reach(points, line):
        line = np.array(list(line) + list(line[:closed]), dtype=float)[:, :2]
        start, side = line[:-1], np.diff(line, axis=0)
        arm = np.array(points, dtype=float)[:, None, :2] - start
        share = np.clip((arm * side).sum(2) / np.maximum((side * side).sum(1), 1e-300), 0, 1)
        return np.linalg.norm(arm - share[..., None] * side, axis=2).min(1).max()
    return max(reach(a, b), reach(b, a))


def ring(x, y, a, b, count=720):
    return [(x + a * math.cos(2 * math.pi * i / count), y + b * math.sin(2 * math.pi * i / count))
            for i in range(count)]
