"""Checks the proof in a talik result, with NumPy and h5py alone.

    python3 check_proof.py result.h5

The lower bound is a stress field that balances the loads and yields nowhere. The upper bound is a
mechanism that obeys the flow rule, and on which the loads do at least the work that it dissipates.
Both are Bernstein polynomials on triangles, so it is enough to check their coefficients. The soils
and the loads are printed, for the reader to compare with the case.
"""

import sys
from typing import Any

import h5py  # type: ignore
import numpy as np

Array = Any
TOLERANCE = 1e-6  # for rounding: a share of the applied stress, or of the total strain rate


class NoProof(Exception):
    pass


def require(holds: Any, fault: str) -> None:
    if not np.all(holds):
        raise NoProof(fault)


def exponents(degree: int) -> Array:
    return np.array([(i, j, degree - i - j)
                     for i in range(degree, -1, -1) for j in range(degree - i, -1, -1)])


class Bound:
    """One bound's triangles, with their soils and loads at the factor that it claims."""

    def __init__(self, file: Any, group: Any, field: str, factor: float):
        self.factor = factor
        key = text_of(file.attrs["main_output"])
        self.kind = {"peak_load_factor": "limit_load_factor", "peak_reaction": "reaction",
                     "limit_reaction": "reaction"}.get(key, key)
        self.field, triangles = group[field][:], group["triangles"][:]
        self.degree = round((np.sqrt(8 * self.field.shape[1] + 1) - 3) / 2)
        self.index = {tuple(power): n for n, power in enumerate(exponents(self.degree))}
        corners = group["coordinates"][:][triangles]
        along = np.roll(corners, -1, 1) - corners
        self.height = np.ptp(group["coordinates"][:, 1])
        self.length = np.linalg.norm(along, axis=2)
        self.normal = along[..., ::-1] * [1, -1] / self.length[..., None]
        self.area = (along[:, 0, 0] * along[:, 1, 1] - along[:, 0, 1] * along[:, 1, 0]) / 2
        require(self.area > 0, "a triangle is inside out")
        opposite = np.roll(self.normal * self.length[..., None], -1, 1)
        self.gradient = -opposite / (2 * self.area[:, None, None])  # of the barycentric coordinates
        ends = np.stack([triangles, np.roll(triangles, -1, 1)], 2).reshape(-1, 2)
        sides = {(a, b): side for side, (a, b) in enumerate(ends)}
        self.across = np.array([sides.get((b, a), -1) for a, b in ends])
        require(len(sides) == len(ends), "triangles overlap")
        self.held = (group["held"][:].reshape(-1, 1, 1) & [1, 2]) > 0
        self.motion = group["motion"][:].reshape(-1, 1, 2)
        multiple = self.factor if self.kind == "limit_load_factor" else 1
        self.force, self.pore, traction = (
            group["constant"][name][:] + multiple * group["scaled"][name][:]
            for name in ("body_force", "pore_pressure", "traction"))
        self.traction = traction.reshape(-1, 2, 2)
        self.soil = {name: group[name][:] for name in ("material", "cohesion", "friction")}
        self.set_yield(group, self.factor if self.kind == "safety_factor" else 1)

    def set_yield(self, group: Any, divisor: float) -> None:
        """With p and R the centre and radius of Mohr's circle: R ≤ k − m p, and R ≤ t − p."""
        phi, psi = (np.arctan(np.tan(np.radians(group[name][:])) / divisor)
                    for name in ("friction", "dilation"))
        davis = np.cos(psi) * np.cos(phi) / (1 - np.sin(psi) * np.sin(phi))
        phi = np.arctan(davis * np.tan(phi))
        sine, model = np.sin(phi), group["model"][:]  # 1 and 2 are Drucker-Prager's outer and inner
        require(np.isin(model, [0, 1, 2]), "a soil has a model that this script does not know")
        match = np.sqrt(3) * (3 + np.where(model == 1, -sine, sine)) / 6
        widening = np.where(model == 0, 1, 1 / np.sqrt(match ** 2 - sine ** 2 / 3))
        self.k = (widening * davis * np.cos(phi) / divisor)[:, None] * group["cohesion"][:]
        # Results without this dataset are from a release in which F left the tension whole.
        is_reduced = group["reduce_tension"][:] if "reduce_tension" in group else 0
        self.m, self.t = widening * sine, group["tension"][:] / np.where(is_reduced, divisor, 1)

    def derivative(self, field: Array) -> Array:
        """[triangle, coefficient, component, x or y], of one degree less."""
        raised = [[self.index[tuple(power + step)] for step in np.eye(3, dtype=int)]
                  for power in exponents(self.degree - 1)]
        return self.degree * np.einsum("tnck,tcx->tnkx", field[:, raised], self.gradient)

    def on_sides(self, field: Array) -> Array:
        """[side, coefficient from its start, component]"""
        p = self.degree
        order = [[self.index[tuple(np.roll([p - m, m, 0], s))] for m in range(p + 1)]
                 for s in range(3)]
        return field[:, order].reshape(-1, p + 1, field.shape[2])

    def beyond(self, values: Array) -> Array:
        """The values that the neighbour has on each side, or 0 on the outline."""
        return np.where((self.across >= 0)[:, None, None], values[self.across, ::-1], 0)


def text_of(value: Any) -> str:
    return value.decode() if isinstance(value, bytes) else str(value)


def check_lower(lower: Bound) -> None:
    p, stress = lower.degree, lower.field
    at = exponents(p) / p
    applied = max(np.abs(lower.force).max() * lower.height, np.abs(lower.traction).max(),
                  np.abs(lower.pore).max())
    allowed = TOLERANCE * (applied or lower.k.max())
    centre = (stress[..., 0] + stress[..., 1]) / 2
    radius = np.hypot((stress[..., 0] - stress[..., 1]) / 2, stress[..., 2])
    require(radius <= lower.k @ at.T - lower.m[:, None] * centre + allowed, "a stress yields")
    require(radius <= lower.t[:, None] - centre + allowed, "a stress passes the tension cut-off")

    total = stress - (lower.pore @ at.T)[..., None] * [1, 1, 0]
    rate = lower.derivative(total)
    divergence = rate[:, :, [0, 2], 0] + rate[:, :, [2, 1], 1]
    force = np.einsum("nc,tck->tnk", exponents(p - 1) / (p - 1), lower.force)
    thickness = 2 * lower.area / lower.length.max(1)
    require(np.abs(divergence + force) * thickness[:, None, None] <= allowed,
            "the stresses do not balance the body force")

    edge, normal = lower.on_sides(total), lower.normal.reshape(-1, 1, 2)
    share = np.linspace(0, 1, p + 1)[:, None]
    excess = (edge[..., [0, 2]] * normal[..., :1] + edge[..., [2, 1]] * normal[..., 1:]
              - (1 - share) * lower.traction[:, :1] - share * lower.traction[:, 1:])
    require(lower.held | (np.abs(excess + lower.beyond(excess)) <= allowed),
            "the tractions on a side do not balance")
    if lower.kind == "reaction":
        reaction = (excess * lower.motion).mean(1).sum(1) @ lower.length.ravel()
        require(reaction >= lower.factor - TOLERANCE * abs(reaction), "the reaction is smaller")


def dissipate(gradient: Array, k: Array, m: Array, t: Array, pore: Array) -> Array:
    """The dissipation less the pore pressure's work, the flow rule's defect, and the shear rate."""
    dilation = gradient[..., 0, 0] + gradient[..., 1, 1]
    shear = np.hypot(gradient[..., 0, 0] - gradient[..., 1, 1],
                     gradient[..., 0, 1] + gradient[..., 1, 0])
    with np.errstate(all="ignore"):
        apex = np.minimum(t, np.where(m > 0, k / m, np.inf))
        needed = np.maximum(dilation, np.where(np.isinf(t), m, np.minimum(m, 1)) * shear)
        corner = np.where(np.isinf(t), 0, np.maximum((k - m * t) / (1 - m), 0))  # its radius
        power = np.where(corner > 0,
                         np.maximum(apex * needed, (t - corner) * needed + corner * shear),
                         apex * needed)
    keeps_volume = np.isinf(apex)
    return np.stack([np.where(keeps_volume, k * shear, power) - pore * dilation,
                     np.where(keeps_volume, np.abs(dilation), needed - dilation), shear])


def check_upper(upper: Bound) -> None:
    P, velocity = upper.degree, upper.field
    mean = (exponents(P - 1) + 1).T / (P + 2)  # of a linear function, under each polynomial
    within = dissipate(upper.derivative(velocity), upper.k @ mean, upper.m[:, None],
                       upper.t[:, None], upper.pore @ mean).mean(2) @ upper.area

    edge, length = upper.on_sides(velocity), upper.length.ravel()
    require(~upper.held | (np.abs(edge - upper.motion) <= 1e-12), "a support is not obeyed")
    share = np.arange(1, P + 2) / (P + 2)

    def along(corners: Array) -> Array:
        return np.outer(corners, 1 - share) + np.outer(np.roll(corners, -1, 1), share)

    jump = np.where((upper.across >= 0)[:, None, None], upper.beyond(edge) - edge, 0)
    slips = dissipate(jump[..., None] * upper.normal.reshape(-1, 1, 1, 2), along(upper.k),
                      np.repeat(upper.m, 3)[:, None], np.repeat(upper.t, 3)[:, None],
                      along(upper.pore)).mean(2) * length
    # A jump may lie in the soil on either side of it: in the cheaper one that allows it.
    allowed = TOLERANCE * (within[2] + slips[2].sum() / 2)
    cost = np.where(slips[1] <= allowed / 10, slips[0], np.inf)
    is_other = (cost[upper.across] < cost) & (upper.across >= 0)
    net, defect, _ = within + np.where(is_other, slips[:, upper.across], slips).sum(1) / 2
    require(defect <= allowed, "the mechanism does not obey the flow rule")

    force = np.einsum("nc,tck->tnk", (exponents(P) + 1) / (P + 3), upper.force)
    traction = (1 - share[:, None]) * upper.traction[:, :1] + share[:, None] * upper.traction[:, 1:]
    work = ((force * velocity).sum(2).mean(1) @ upper.area
            + (traction * edge).sum(2).mean(1) @ length)
    reaction = upper.factor if upper.kind == "reaction" else 0
    require(net <= work + reaction + TOLERANCE * abs(work or reaction),
            "the mechanism dissipates more than the loads supply")


def check_ground(file: Any, bound: Bound) -> None:
    """The triangles have the area and the outline of the result's mesh, so they hide no crack."""
    rings = file["mesh/connectivity"][:][:, [0, 4, 1, 5, 2, 6, 3, 7]]
    nodes = file["mesh/coordinates"][:] - file["mesh/coordinates"][0]
    start, end = nodes[rings], nodes[np.roll(rings, -1, 1)]
    is_outside = np.repeat(np.bincount(rings.ravel())[rings[:, 1::2]] == 1, 2, 1)
    area = (start[..., 0] * end[..., 1] - start[..., 1] * end[..., 0]).sum() / 2
    outline = np.linalg.norm(end - start, axis=2)[is_outside].sum()
    curved = 2e-3  # a refined mesh follows curved sides more closely than the triangles do
    require(abs(bound.area.sum() / area - 1) < curved, "the triangles do not cover the ground")
    require(abs(bound.length.ravel()[bound.across < 0].sum() / outline - 1) < curved,
            "the triangles have another outline than the ground")


def check_periods(file: Any) -> list[str]:
    """Each period's field is for its warmest and wettest ground, whose soils are printed."""
    claimed = float(file.attrs.get("period_lower", np.nan))
    if not claimed > 0:
        return ["not checked: period_lower, which is 0 and claims nothing"] if claimed == 0 else []
    if "period_proofs" not in file:
        return ["not checked: period_lower, whose fields are stored with analysis.keep_proofs"]
    days, periods, lines = file["history/day"][:], file["periods"], []
    first, last = (np.searchsorted(days, periods[name][:]) for name in ("first_day", "last_day"))
    require(np.array_equal(np.append(first, len(days)), np.append(0, last + 1)),
            "the periods leave out a time step")
    require(periods["proven_lower"][:] >= claimed, "a period's bound is below period_lower")
    for number, lower in enumerate(periods["proven_lower"][:]):
        span = f"days {days[first[number]]:g} to {days[last[number]]:g}"
        if np.isinf(lower):
            lines.append(f"  {span}: not checked, for nothing there can bring the ground down")
            continue
        require(str(number) in file["period_proofs"], f"the period of {span} has no field")
        bound = Bound(file, file["period_proofs"][str(number)], "stress", float(lower))
        if periods["is_whole"][number]:
            check_ground(file, bound)
        check_lower(bound)
        lines.append(f"  {span}: ≥ {lower:.6g} on {bound.area.sum():.5g} m² of ground, "
                     f"c from {bound.soil['cohesion'].min():.5g} kPa, "
                     f"pore pressure up to {bound.pore.max():.5g} kPa")
    return [f"proved: period_lower ≥ {claimed:.6g} for all {len(days) - 1} time steps", *lines]


def check(file: Any) -> list[str]:
    """Raises NoProof, or returns what has been proved."""
    lines, bounds = [], {}
    for side, field, verify in ("lower", "stress", check_lower), ("upper", "velocity", check_upper):
        if not np.isfinite(file.attrs.get(f"proven_{side}", np.nan)):
            continue
        bound = bounds[side] = Bound(file, file["bounds"][side], field,
                                     float(file.attrs[f"proven_{side}"]))
        check_ground(file, bound)
        verify(bound)
        lines.append(f"proved: {bound.kind} {'≥' if side == 'lower' else '≤'} {bound.factor:.6g}")
        names = text_of(file["model/materials"][()]).splitlines()
        for number in np.unique(bound.soil["material"]):
            c, phi, weight = (values[bound.soil["material"] == number] for values in (
                bound.soil["cohesion"], bound.soil["friction"], -bound.force[..., 1]))
            lines.append(f"  {names[number]}: c {c.min():.5g} to {c.max():.5g} kPa, "
                         f"φ {phi.min():.4g} to {phi.max():.4g}°, "
                         f"weight up to {weight.max():.5g} kN/m³")
        cut_offs = bound.t[np.isfinite(bound.t)]
        if cut_offs.any():
            lines.append(f"  tensile strength at that factor {cut_offs.min():.5g} to "
                         f"{cut_offs.max():.5g} kPa")
        lines.append(f"  pore pressure up to {bound.pore.max():.5g} kPa, "
                     f"traction up to {np.abs(bound.traction).max():.5g} kPa")
    require(bool(bounds), "the result holds no bound")
    if len(bounds) == 2:
        weak, strong = bounds["lower"].soil, bounds["upper"].soil
        for number in np.unique(weak["material"]):
            for name in "cohesion", "friction":
                require(weak[name][weak["material"] == number].max()
                        <= strong[name][strong["material"] == number].max() * (1 + TOLERANCE),
                        f"the lower bound has more {name} than the upper")
    return lines + check_periods(file)


def main() -> int:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with h5py.File(sys.argv[1]) as file:
        try:
            print("\n".join(check(file)))
        except NoProof as fault:
            print(f"NOT proved: {fault}")
            return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
