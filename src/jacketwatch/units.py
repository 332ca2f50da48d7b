"""Units as loggers spell them, and their conversion to SI."""

import re
import unicodedata
from dataclasses import dataclass
from typing import Literal

STANDARD_GRAVITY = 9.80665  # m/s2, by definition

Quantity = Literal["acceleration", "velocity", "displacement", "other", "unknown"]


@dataclass(frozen=True)
class Unit:
    """A unit of motion: multiply by `factor` to get `si_name`."""

    quantity: Quantity
    si_name: str
    factor: float


_LENGTHS_M = {"m": 1.0, "cm": 1e-2, "mm": 1e-3, "um": 1e-6, "nm": 1e-9, "in": 0.0254, "ft": 0.3048}
_ACCELERATIONS = {
    "g": STANDARD_GRAVITY,
    "mg": 1e-3 * STANDARD_GRAVITY,
    "ug": 1e-6 * STANDARD_GRAVITY,
    "gal": 1e-2,
    "mgal": 1e-5,
    **{f"{name}/s2": metres for name, metres in _LENGTHS_M.items()},
}
_UNITS = {
    **{name: Unit("acceleration", "m/s2", factor) for name, factor in _ACCELERATIONS.items()},
    **{f"{name}/s": Unit("velocity", "m/s", metres) for name, metres in _LENGTHS_M.items()},
    **{name: Unit("displacement", "m", metres) for name, metres in _LENGTHS_M.items()},
}


def motion_unit(text: str) -> Unit | None:
    """Return the unit of motion that `text` spells, or None when it spells none.

    >>> motion_unit("mm/s²").factor
    0.001
    """
    plain = unicodedata.normalize("NFKC", text).lower().translate(str.maketrans("μмс−", "ums-"))
    plain = re.sub(r"[\s^*·.]", "", plain).replace("sec", "s").replace("/s/s", "/s2")
    plain = re.sub(r"(?<!/)s-([12])$", r"/s\1", plain).removesuffix("1")
    return _UNITS.get("cm" + plain[2:] if plain.startswith("sm") else plain)  # Cyrillic "см"
