"""Comparing and normalising mode shapes."""

import numpy as np

from jacketwatch.arrays import Complexes, Floats


def mac(first: Floats | Complexes, second: Floats | Complexes) -> Floats:
    """The modal assurance criterion between each row of `first` and each row of `second`."""
    a, b = (
        rows / np.maximum(np.linalg.norm(rows, axis=-1, keepdims=True), 1e-300) for rows in (first, second)
    )
    return np.abs(a.conj() @ b.T) ** 2


def normalising_factor(shape: Complexes) -> complex:
    """The factor that makes `shape` as real as it can be, with a largest real entry of +1."""
    turn = np.exp(-0.5j * np.angle(shape @ shape))
    real = (turn * shape).real
    return complex(turn / real[np.abs(real).argmax()])
