"""A frame in one condition, with the basis in which it is compared with measurements."""

import numpy as np

from jacketwatch.arrays import Flags, Floats
from jacketwatch.structure.eigen import solve_modes
from jacketwatch.structure.frame import Frame
from jacketwatch.structure.reanalysis import Basis, static_vectors
from jacketwatch.structure.sensitivity import condition_from


class Model:
    """`channels` flags the sensors in use; the others read zero."""

    def __init__(
        self, frame: Frame, log_factors: Floats, water_level_m: float, count: int, channels: Flags
    ) -> None:
        self.frame, self.channels = frame, channels
        self.condition = condition_from(frame, log_factors, water_level_m)
        self.solution = solve_modes(frame, self.condition, count)
        self.modes = self._basis(self.solution.eigenvalues, self.solution.shapes)
        self.count = len(self.modes.eigenvalues)
        self.log_frequencies = np.log(self.solution.frequencies_hz)
        self.at_sensors = self.static(frame.sensors.T.toarray())
        #: By reciprocity, these vectors give the sensors' response to any force, not only the modal part.
        self.basis = self.modes.joined(self.at_sensors)

    def static(self, loads: Floats) -> Basis:
        return self._basis(*static_vectors(self.solution, loads))

    def _basis(self, eigenvalues: Floats, vectors: Floats) -> Basis:
        return Basis(eigenvalues, vectors, self.channels[:, None] * (self.frame.sensors @ vectors))
