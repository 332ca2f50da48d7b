"""Units as loggers spell them, and their conversion to SI."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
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
_SECONDS = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9, "min": 60.0, "h": 3600.0, "d": 86400.0}
_RAW = re.compile(r"[mu]?v|(milli)?volts?|counts?|cts|cnts?|lsb|adc|raw|bits?|digits?|в")
_OTHER = re.compile(
    r"[kmh]?(n|pa|nm|hz|w|a|bar|g|rad)|newtons?|lbf?|psi|t|k|c|f|°[cfk]?|deg(rees?)?[cf]?|celsius|%(rh)?|db|rpm|"
    r"(u|micro)?(strain|ε)|ue|knots?|kt|(rad|deg|°)/s2?|km/h|(um|mm|m)/m|utc|gmt|ts|rn|гц|кн|н|па|мпа|град|°s"
)
# Applied in order, to lower-case text without blanks.
_SPELLINGS = {
    r"^мк|^micro-?(?=[gms])|μ": "u",
    r"^milli-?(?=[gms])": "m",
    r"^centi": "c",
    r"^см": "cm",
    r"^гал$": "gal",
    r"^мин$|^minutes?$": "min",
    r"^ч$|^hours?$|^hr$": "h",
    r"^days?$": "d",
    r"毫秒": "ms",
    r"met(er|re)s?|米": "m",
    r"inch(es)?": "in",
    r"feet|foot": "ft",
    r"sec(ond)?(s(?!q))?|сек|с|秒": "s",
    r"^м(?=м)|м(?![а-я])": "m",
    r"per": "/",
    r"/s/s$|/ss$|/ssquared$|/\(s2\)$": "/s2",
    r"/?s-2$": "/s2",
    r"/?s-1$": "/s",
    r"^g('?s|n|-?force)$": "g",
}


@lru_cache(maxsize=1024)
def _plain(text: str) -> str:
    plain = re.sub(r"[\s^*·⋅.{}]", "", unicodedata.normalize("NFKC", text).lower().replace("−", "-"))
    for spelling, usual in _SPELLINGS.items():
        plain = re.sub(spelling, usual, plain)
    return plain


def motion_unit(text: str) -> Unit | None:
    """Return the unit of motion that `text` spells, or None when it spells none.

    >>> motion_unit("mm/s²").factor
    0.001
    """
    return None if re.fullmatch(r"\s*N\W?m\s*", text) else _UNITS.get(_plain(text))  # Nm is a torque


def seconds_per(text: str) -> float | None:
    """Return the length in seconds of the unit of time that `text` spells, or None."""
    return _SECONDS.get(_plain(text))


def is_raw_unit(text: str) -> bool:
    """Whether `text` means counts or volts, which say nothing of what was measured."""
    return bool(_RAW.fullmatch(_plain(text)) or text.lower() == "мв")


def is_unit(text: str) -> bool:
    """Whether `text` is a unit that monitoring records commonly use."""
    other = _OTHER.fullmatch(_plain(text)) or _OTHER.fullmatch(text.lower())
    return bool(motion_unit(text) or seconds_per(text) or is_raw_unit(text) or other)
