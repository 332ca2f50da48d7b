"""The sparse finite-element model of a platform."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array, csc_array, csr_array, diags_array

from jacketwatch.arrays import Floats, Indices
from jacketwatch.structure import beam
from jacketwatch.structure.platform import Platform


@dataclass(frozen=True, eq=False)
class Condition:
    """What can differ from the drawings. Entries follow the order of the platform file."""

    member_factors: Floats  # member: on its whole stiffness
    masses_kg: Floats  # lumped mass
    spring_factors: Floats  # support x 6
    water_level_m: float | None = 0.0  # None for the dry structure
    water_factor: float = 1.0  # on added and contained water, as marine growth raises it


class Frame:
    """Members cut into Timoshenko beams and joined rigidly. Vectors hold the free freedoms only."""

    def __init__(self, platform: Platform, segments: int | None = None) -> None:
        self.platform = platform
        self.members = list(platform.members)
        # Two beams a member resolve a jacket's global modes; a model of a few members needs more.
        self.segments = segments or 2 * math.ceil(12 / len(self.members))
        self._joint_index = {joint: i for i, joint in enumerate(platform.joints)}
        nodes, self.beams = self._mesh()
        fixed = np.zeros((nodes.max() + 1, 6), dtype=bool)
        self.springs = np.zeros((len(platform.supports), 6))  # zero where fixed
        for row, (joint, support) in zip(self.springs, platform.supports.items(), strict=True):
            fixed[self._joint_index[joint]] = [spring == "fixed" for spring in support.springs]
            row[:] = [0.0 if spring == "fixed" else spring for spring in support.springs]
        self.size = int((~fixed).sum())
        self._dofs = np.full(fixed.shape, self.size)  # fixed freedoms share one index past the end
        self._dofs[~fixed] = np.arange(self.size)
        self._beam_dofs = self._dofs[nodes].reshape(-1, 12)
        self._steel_mass = self._assemble(beam.steel_mass(self.beams))
        columns = np.arange(6 * len(nodes)).reshape(-1, 1, 6)
        #: K = strains diag(factors) strainsᵀ; `strain_count` columns a member, six a beam.
        self.strains = self._sparse(beam.stiffness_factors(self.beams), self._beam_dofs[:, :, None], columns)
        self.strain_count = 6 * self.segments
        #: Unit vectors of the translations at each lumped mass and the six freedoms of each support.
        self.mass_freedoms = self._unit_vectors(list(platform.masses), 3)
        self.support_freedoms = self._unit_vectors(list(platform.supports), 6)
        #: Sensor readings (sensor x freedom) per unit motion.
        self.sensors = self.readings([(s.joint, s.direction) for s in platform.sensors.values()])

    def design(self, *, dry: bool = False) -> Condition:
        """The structure as drawn, at mean sea level."""
        masses = np.array(list(self.platform.masses.values()), dtype=float)
        level = None if dry or self.platform.water_depth == 0 else 0.0
        return Condition(np.ones(len(self.members)), masses, np.ones_like(self.springs), level)

    def stiffness(self, condition: Condition, beam_factors: Floats | float = 1.0) -> csc_array:
        """`beam_factors` (member x segment) scales single beams, as a crack at one end does."""
        factors = condition.member_factors[:, None] * np.ones(self.segments) * beam_factors
        springs = self.support_freedoms @ (self.springs * condition.spring_factors).ravel()
        members = self.strains @ diags_array(np.repeat(factors.ravel(), 6)) @ self.strains.T
        return csc_array(members + diags_array(springs))

    def mass(self, condition: Condition) -> csc_array:
        lumped = diags_array(self.mass_freedoms @ np.repeat(condition.masses_kg, 3))
        return csc_array(
            self._steel_mass + lumped + condition.water_factor * self.water_mass(condition.water_level_m)
        )

    def water_mass(self, level_m: float | None) -> csc_array:
        """Added mass and the water inside flooded members (CCS GD 09-2014, 6.4)."""
        if level_m is None:
            return csc_array((self.size, self.size))
        return self._assemble(beam.water_mass(self.beams, self._water_kg_per_m(), level_m))

    def steel_mass_kg(self) -> float:
        return float(np.sum(self.beams.density * self.beams.area * self.beams.length))

    def water_mass_kg(self, level_m: float | None) -> float:
        if level_m is None:
            return 0.0
        first, last = beam.wet_span(self.beams, level_m)
        return float(np.sum(self._water_kg_per_m() * (last - first) * self.beams.length))

    def readings(self, points: list[tuple[str, tuple[float, float, float]]]) -> csr_array:
        """The matrix that gives the motion at each (joint, direction)."""
        directions = np.array([direction for _, direction in points], dtype=float).reshape(-1, 3)
        directions /= np.linalg.norm(directions, axis=1, keepdims=True)
        dofs = self._dofs[[self._joint_index[joint] for joint, _ in points], :3]
        return csr_array(self._sparse(directions, dofs, np.arange(len(points))[:, None]).T)

    def inner_freedoms(self, member: int) -> Indices:
        """The freedoms of the nodes inside a member."""
        return self._beam_dofs[member * self.segments + 1 : (member + 1) * self.segments, :6].ravel()

    def member_energies(self, shapes: Floats, condition: Condition) -> Floats:
        """φᵀ K φ of each member (member x shape): twice its strain energy."""
        squares = ((self.strains.T @ shapes) ** 2).reshape(len(self.members), self.strain_count, -1)
        return condition.member_factors[:, None] * squares.sum(axis=1)

    def _water_kg_per_m(self) -> Floats:
        water = self.platform.water
        flooded = np.repeat([member.flooded for member in self.platform.members.values()], self.segments)
        squares = water.added_mass_coefficient * self.beams.diameter**2 + flooded * self.beams.bore**2
        return water.density * np.pi / 4 * squares

    def _mesh(self) -> tuple[Indices, beam.Beams]:
        platform, count = self.platform, len(self.members)
        ends = np.array([[self._joint_index[joint] for joint in m.joints] for m in platform.members.values()])
        inner = len(platform.joints) + np.arange(count * (self.segments - 1)).reshape(count, -1)
        chains = np.column_stack([ends[:, 0], inner, ends[:, 1]])
        xyz = np.array(list(platform.joints.values()))
        points = np.linspace(xyz[ends[:, 0]], xyz[ends[:, 1]], self.segments + 1, axis=1)
        rows = []
        for member in platform.members.values():
            tube = platform.sections[member.section]
            steel = platform.materials[tube.material]
            rows.append(
                [tube.diameter, tube.thickness, steel.youngs_modulus, steel.poisson_ratio, steel.density]
            )
        properties = np.repeat(rows, self.segments, axis=0).T
        beams = beam.Beams(points[:, :-1].reshape(-1, 3), points[:, 1:].reshape(-1, 3), *properties)
        return np.stack([chains[:, :-1], chains[:, 1:]], axis=-1).reshape(-1, 2), beams

    def _unit_vectors(self, joints: list[str], per_joint: int) -> csc_array:
        dofs = self._dofs[[self._joint_index[joint] for joint in joints], :per_joint].ravel()
        return self._sparse(np.ones(len(dofs)), dofs, np.arange(len(dofs)))

    def _sparse(self, values: Floats, dofs: Indices, columns: Indices) -> csc_array:
        """A matrix of freedom x column, without the rows of fixed freedoms."""
        at = tuple(np.broadcast_to(index, values.shape).ravel() for index in (dofs, columns))
        shape = self.size + 1, int(columns.max(initial=-1)) + 1
        return coo_array((values.ravel(), at), shape=shape).tocsc()[: self.size]

    def _assemble(self, matrices: Floats) -> csc_array:
        dofs = self._beam_dofs
        return self._sparse(matrices, dofs[:, :, None], dofs[:, None, :])[:, : self.size]
