"""Two-node Timoshenko beams of tubular section, many at once.

Each end has the freedoms (u, v, w, rx, ry, rz), with x along the beam. The interpolation is the exact
static solution, so the element does not lock (Przemieniecki, Theory of Matrix Structural Analysis,
5.6 and 11.3). Stiffness and consistent mass are integrated from it.
"""

from dataclasses import dataclass

import numpy as np

from jacketwatch.arrays import Floats

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(4)  # exact for a product of two cubics


@dataclass(frozen=True, eq=False)
class Beams:
    """One entry per element, in SI units."""

    start: Floats  # element x 3
    end: Floats
    diameter: Floats
    thickness: Floats
    youngs_modulus: Floats
    poisson_ratio: Floats
    density: Floats

    @property
    def length(self) -> Floats:
        return np.linalg.norm(self.end - self.start, axis=1)

    @property
    def bore(self) -> Floats:
        return self.diameter - 2 * self.thickness

    @property
    def area(self) -> Floats:
        return np.pi / 4 * (self.diameter**2 - self.bore**2)

    @property
    def second_moment(self) -> Floats:
        return np.pi / 64 * (self.diameter**4 - self.bore**4)

    @property
    def shear_modulus(self) -> Floats:
        return self.youngs_modulus / (2 + 2 * self.poisson_ratio)

    @property
    def shear_ratio(self) -> Floats:
        """12 EI / (kappa G A L^2), with the shear coefficient of a hollow circle (Cowper 1966)."""
        m2, nu = (self.bore / self.diameter) ** 2, self.poisson_ratio
        kappa = 6 * (1 + nu) * (1 + m2) ** 2 / ((7 + 6 * nu) * (1 + m2) ** 2 + (20 + 12 * nu) * m2)
        return (
            12
            * self.youngs_modulus
            * self.second_moment
            / (kappa * self.shear_modulus * self.area * self.length**2)
        )


def stiffness_factors(beams: Beams) -> Floats:
    """B (element x 12 x 6) in global axes, such that the stiffness matrix is B Bᵀ.

    The columns are the six ways to strain a beam: stretch, twist, and in each plane uniform bending and
    bending with shear. Bᵀu squared is twice the strain energy of each.
    """
    length, bending = beams.length, beams.youngs_modulus * beams.second_moment
    local = np.zeros((len(length), 12, 6))
    for column, dof, rigidity in (
        (0, 0, beams.youngs_modulus * beams.area),
        (1, 3, beams.shear_modulus * 2 * beams.second_moment),
        (2, 4, bending),
        (3, 5, bending),
    ):
        local[:, dof + 6, column] = np.sqrt(rigidity / length)
        local[:, dof, column] = -local[:, dof + 6, column]
    sway = np.sqrt(12 * bending / (length**3 * (1 + beams.shear_ratio)))
    for column, shift, turn, sign in ((4, 1, 5, 1), (5, 2, 4, -1)):
        local[:, shift, column], local[:, shift + 6, column] = sway, -sway
        local[:, turn, column] = local[:, turn + 6, column] = sign * sway * length / 2
    return _rotations(beams).mT @ local


def steel_mass(beams: Beams) -> Floats:
    """Consistent mass (element x 12 x 12) of the tubes, with rotary inertia, in global axes."""
    line, rotary = beams.density * beams.area, beams.density * beams.second_moment
    per_length = np.column_stack([line, line, line, 2 * rotary, rotary, rotary])
    return _consistent_mass(beams, per_length, np.zeros_like(line), np.ones_like(line))


def wet_span(beams: Beams, water_level_m: float) -> tuple[Floats, Floats]:
    """Where each beam's submerged part begins and ends, as fractions of its length."""
    rise = beams.end[:, 2] - beams.start[:, 2]
    crossing = np.clip((water_level_m - beams.start[:, 2]) / np.where(abs(rise) < 1e-9, 1e-9, rise), 0, 1)
    downward = rise <= -1e-9
    return np.where(downward, crossing, 0.0), np.where(downward, 1.0, crossing)


def water_mass(beams: Beams, kg_per_m: Floats, water_level_m: float) -> Floats:
    """Consistent mass of the water that moves with each beam's submerged part, across its axis only."""
    per_length = np.outer(kg_per_m, [0.0, 1, 1, 0, 0, 0])
    return _consistent_mass(beams, per_length, *wet_span(beams, water_level_m))


def _consistent_mass(beams: Beams, per_length: Floats, first: Floats, last: Floats) -> Floats:
    mass = np.zeros((len(per_length), 12, 12))
    rotations = _rotations(beams)
    for point, weight in zip(_POINTS, _WEIGHTS, strict=True):
        shape = _interpolation(beams, first + (last - first) * (point + 1) / 2) @ rotations
        inertia = per_length * (weight / 2 * (last - first) * beams.length)[:, None]
        mass += shape.mT @ (inertia[:, :, None] * shape)
    return mass


def _interpolation(beams: Beams, x: Floats) -> Floats:
    """The six motions (element x 6 x 12) at the fraction `x` of the length, per unit end motion."""
    length, phi = beams.length, beams.shear_ratio
    far = (3 * x**2 - 2 * x**3 + phi * x) / (1 + phi)
    bulge = phi * (x - x**2) / 2
    shift = [
        1 - far,
        length * (x - 2 * x**2 + x**3 + bulge) / (1 + phi),
        far,
        length * (x**3 - x**2 - bulge) / (1 + phi),
    ]
    tilt = 6 * (x - x**2) / (length * (1 + phi))
    turn = [-tilt, 1 - x - tilt * length / 2, tilt, x - tilt * length / 2]
    shape = np.zeros((len(x), 6, 12))
    for dof in (0, 3):
        shape[:, dof, dof], shape[:, dof, dof + 6] = 1 - x, x
    for across, about, sign in ((1, 5, 1), (2, 4, -1)):
        dofs, signs = [across, about, across + 6, about + 6], np.array([1, sign, 1, sign])
        shape[:, across, dofs] = np.transpose(shift) * signs
        shape[:, about, dofs] = np.transpose(turn) * signs * sign
    return shape


def _rotations(beams: Beams) -> Floats:
    """Global to local axes (element x 12 x 12). A tube's roll about its own axis is immaterial."""
    axis = (beams.end - beams.start) / beams.length[:, None]
    side = np.cross(np.eye(3)[np.abs(axis).argmin(axis=1)], axis)
    side /= np.linalg.norm(side, axis=1, keepdims=True)
    triad = np.stack([axis, side, np.cross(axis, side)], axis=1)
    rotations = np.zeros((len(axis), 12, 12))
    for i in range(0, 12, 3):
        rotations[:, i : i + 3, i : i + 3] = triad
    return rotations
