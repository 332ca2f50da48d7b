"""What a platform file holds. Units are SI; z points up from mean sea level."""

import math
import unicodedata
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    StringConstraints,
    field_validator,
    model_validator,
)

from jacketwatch.units import motion_unit

PLATFORM_FORMAT = 1
MAX_MEMBERS = 20_000
MAX_SENSORS = 512


def _printable(name: str) -> str:
    if any(unicodedata.category(letter) in ("Cc", "Cs", "Zl", "Zp") for letter in name):
        raise ValueError("a name cannot hold control characters")
    return name


def _keyword(value: Any) -> Any:
    return value.strip().lower() if isinstance(value, str) else value


def _spring(value: Any) -> Any:
    """Give one error for a bad spring, in place of one per member of the union."""
    if _keyword(value) == "fixed":
        return "fixed"
    try:
        if 0 <= float(value) < math.inf:
            return float(value)
    except (TypeError, ValueError):
        pass
    raise ValueError("a spring is a stiffness of zero or more, or the word 'fixed'")


Name = Annotated[
    str, StringConstraints(strip_whitespace=True, min_length=1, max_length=120), AfterValidator(_printable)
]
Positive = Annotated[float, Field(gt=0)]
NonNegative = Annotated[float, Field(ge=0)]
Coordinate = Annotated[float, Field(ge=-1e7, le=1e7)]
Spring = Annotated[float | Literal["fixed"], BeforeValidator(_spring)]
EnvironmentKind = Literal["water_level", "temperature", "wave_height", "wind_speed", "other"]


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True)


class Material(_Strict):
    youngs_modulus: Positive
    poisson_ratio: float = Field(0.3, gt=-1, le=0.5)
    density: Positive
    yield_stress: Positive | None = None

    @field_validator("youngs_modulus")
    @classmethod
    def _in_pascals(cls, value: float) -> float:
        if not 1e7 <= value <= 1e16:
            raise ValueError("the modulus must be in Pa (steel is 2.1e11)")
        return value


class Section(_Strict):
    """A circular tube."""

    diameter: Positive
    thickness: Positive
    material: Name

    @model_validator(mode="after")
    def _is_a_tube(self) -> Self:
        if self.diameter > 50 or self.thickness < 1e-5:
            raise ValueError("diameter and thickness must be in metres")
        if 2 * self.thickness > self.diameter:
            raise ValueError("the wall is thicker than the radius; both are in metres")
        return self


class Member(_Strict):
    joints: tuple[Name, Name]
    section: Name
    role: Annotated[Literal["leg", "brace", "horizontal", "deck", "other"], BeforeValidator(_keyword)] = (
        "other"
    )
    flooded: bool = False


class Support(_Strict):
    """Springs to ground along x, y, z (N/m), then about them (N m/rad)."""

    springs: tuple[Spring, Spring, Spring, Spring, Spring, Spring]

    @model_validator(mode="before")
    @classmethod
    def _shorthand(cls, value: Any) -> Any:
        if _keyword(value) == "fixed":
            return {"springs": ["fixed"] * 6}
        if _keyword(value) == "pinned":
            return {"springs": ["fixed"] * 3 + [0] * 3}
        if isinstance(value, str):
            raise ValueError("a support is 'fixed', 'pinned' or {springs: [six stiffnesses]}")
        return value


class Sensor(_Strict):
    """One accelerometer channel. `unit` applies to samples that state none."""

    joint: Name
    direction: tuple[Coordinate, Coordinate, Coordinate]
    unit: str = "m/s2"

    @field_validator("direction")
    @classmethod
    def _points_somewhere(cls, value: tuple[float, float, float]) -> tuple[float, float, float]:
        if math.hypot(*value) < 1e-9:
            raise ValueError("the direction has zero length")
        return value

    @field_validator("unit")
    @classmethod
    def _is_acceleration(cls, value: str) -> str:
        unit = motion_unit(value)
        if unit is None or unit.quantity != "acceleration":
            raise ValueError("not a unit of acceleration; use m/s2, mm/s2, g, mg or gal")
        return value

    @property
    def factor_to_si(self) -> float:
        unit = motion_unit(self.unit)
        assert unit is not None  # checked on loading
        return unit.factor


class EnvironmentChannel(_Strict):
    """A slow channel: water level or wave height in m, temperature in °C, wind in m/s."""

    kind: Annotated[EnvironmentKind, BeforeValidator(_keyword)]


class LoadCase(_Strict):
    joint_loads: dict[Name, tuple[float, ...]] = {}

    @field_validator("joint_loads")
    @classmethod
    def _three_or_six(cls, loads: dict[str, tuple[float, ...]]) -> dict[str, tuple[float, ...]]:
        for joint, load in loads.items():
            if len(load) not in (3, 6):
                raise ValueError(f"the load on {joint} needs three forces, or three forces and three moments")
        return loads


class Water(_Strict):
    density: Positive = 1025.0
    added_mass_coefficient: NonNegative = 1.0


class ParameterGroup(_Strict):
    """Masses, supports or members that model updating scales by one factor."""

    masses: tuple[Name, ...] = ()
    supports: tuple[Name, ...] = ()
    members: tuple[Name, ...] = ()
    uncertainty: float = Field(default=0.1, gt=0, le=2)  # prior standard deviation of the factor's logarithm
    bounds: tuple[Positive, Positive] = (0.2, 5.0)

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if sum(map(bool, (self.masses, self.supports, self.members))) != 1:
            raise ValueError("a group lists exactly one of masses, supports or members")
        if not self.bounds[0] <= 1 <= self.bounds[1] or self.bounds[0] == self.bounds[1]:
            raise ValueError("the bounds must be a lower and a higher factor that enclose 1")
        return self


class Monitoring(_Strict):
    window_s: float = Field(default=600.0, ge=300, le=7200)  # CCS 5.2.4(1): at least 300 s
    baseline_windows: int = Field(default=36, ge=3, le=5000)
    max_frequency_hz: Positive | None = None
    false_alarms_per_year: float = Field(default=0.1, gt=0, le=100)


class Platform(_Strict):
    """A validated platform file. Use `load_platform` to read one."""

    format: int
    name: Name
    water_depth: NonNegative
    water: Water = Water()
    materials: dict[Name, Material]
    sections: dict[Name, Section]
    joints: dict[Name, tuple[Coordinate, Coordinate, Coordinate]] = Field(max_length=MAX_MEMBERS)
    members: dict[Name, Member] = Field(min_length=1, max_length=MAX_MEMBERS)
    masses: dict[Name, NonNegative] = {}
    supports: dict[Name, Support]
    sensors: dict[Name, Sensor] = Field({}, max_length=MAX_SENSORS)
    environment: dict[Name, EnvironmentChannel] = Field({}, max_length=MAX_SENSORS)
    load_cases: dict[Name, LoadCase] = {}
    updating: dict[Name, ParameterGroup] = Field({}, max_length=500)
    monitoring: Monitoring = Monitoring()

    @field_validator("format")
    @classmethod
    def _is_known(cls, value: int) -> int:
        if value != PLATFORM_FORMAT:
            raise ValueError(
                f"this release reads format {PLATFORM_FORMAT}; a higher one needs a newer release"
            )
        return value

    @property
    def channel_names(self) -> list[str]:
        """Sensors, then environment channels, in the order of the file."""
        return [*self.sensors, *self.environment]
