"""The numeric arrays of a MATLAB file, with the fields of structs named `struct.field`."""

import math
from collections.abc import Iterator
from typing import Any, BinaryIO

import numpy as np

from jacketwatch.errors import InputError
from jacketwatch.ingest.readers import limits
from jacketwatch.ingest.readers.reading import Reading

_NUMERIC_CLASS = (b"double", b"single", b"int", b"uint")


def load(reading: Reading) -> dict[str, Any]:
    limits.check_bytes(reading.path.stat().st_size, limits.MAX_WHOLE_BYTES, "a MAT file")
    file = reading.open()
    is_hdf5 = file.read(10) == b"MATLAB 7.3"
    file.seek(0)
    return _from_hdf5(file) if is_hdf5 else _from_classic(file)


def _check_size(values: int) -> None:
    if values > limits.MAX_VALUES:
        raise InputError(f"holds {values:,} values, over the limit of {limits.MAX_VALUES:,} for a MAT file")


def _from_classic(file: BinaryIO) -> dict[str, Any]:
    from scipy.io import loadmat, whosmat

    _check_size(sum(math.prod(map(int, shape)) for _, shape, _ in whosmat(file)))
    content = {name: value for name, value in loadmat(file, simplify_cells=True).items() if name[:2] != "__"}
    return dict(_numeric(content, ""))


def _numeric(struct: dict[str, Any], prefix: str) -> Iterator[tuple[str, Any]]:
    for name, value in struct.items():
        if isinstance(value, dict):
            yield from _numeric(value, f"{prefix}{name}.")
        elif isinstance(value, np.ndarray | int | float) and np.asarray(value).dtype.kind in "fiuc":
            yield prefix + name, np.asarray(value)


def _from_hdf5(file: BinaryIO) -> dict[str, Any]:
    import h5py

    datasets = {}

    def collect(path: str, item: Any) -> None:
        if (
            isinstance(item, h5py.Dataset)
            and not path.startswith("#")
            and not (item.external or item.is_virtual)
        ):
            matlab_class = np.bytes_(item.attrs.get("MATLAB_class", b"double"))
            if matlab_class.startswith(_NUMERIC_CLASS) and "MATLAB_empty" not in item.attrs:
                datasets[path.replace("/", ".")] = item

    with h5py.File(file, "r") as hdf5:
        hdf5.visititems(collect)
        _check_size(sum(item.size for item in datasets.values()))
        arrays = {name: np.asarray(item[()]).T for name, item in datasets.items()}  # MATLAB is column-major
    return {name: a["real"] + 1j * a["imag"] if a.dtype.names else a for name, a in arrays.items()}
