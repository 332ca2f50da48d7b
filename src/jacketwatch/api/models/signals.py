"""A window's spectra and stabilisation diagram, and trends thinned for drawing."""

from datetime import datetime

from pydantic import BaseModel, Field


class Pole(BaseModel):
    frequency_hz: float
    order: int
    is_mode: bool


class RejectedPole(BaseModel):
    frequency_hz: float
    damping_ratio: float
    reason: str


class SpectralMode(BaseModel):
    frequency_hz: float
    frequency_std_hz: float | None
    damping_ratio: float
    damping_std: float | None


class Spectra(BaseModel):
    """Identified afresh from the stored samples, without correcting the loggers' clocks."""

    start: datetime
    end: datetime
    frequencies_hz: list[float]
    densities_db: dict[str, list[float]] = Field(description="By sound sensor, in dB re 1 (m/s2)^2/Hz.")
    singular_values_db: list[list[float]] = Field(description="The greatest three of the spectral matrix.")
    faulty_sensors: dict[str, str]
    poles: list[Pole] = Field(description="The stabilisation diagram: poles that recur across model orders.")
    modes: list[SpectralMode]
    rejected: list[RejectedPole]
    harmonics_hz: list[float]


class ModeSeries(BaseModel):
    """Columns with an entry for each window kept. All but the time are null where the mode was not found."""

    mode: int = Field(description="From 1, in the order of the baseline's.")
    baseline_hz: float
    not_found: int = Field(
        description="Windows without this mode. Like the next two, counted before thinning."
    )
    not_compensated: int = Field(description="Windows stored by a release that kept only the raw frequency.")
    beyond_limit: int
    times_s: list[float] = Field(description="The starts of the windows, in seconds since 1970.")
    frequency_hz: list[float | None]
    frequency_std_hz: list[float | None]
    compensated_hz: list[float | None]
    limit_hz: list[float | None] = Field(description="How far `compensated_hz` may lie from `baseline_hz`.")
    damping_ratio: list[float | None]
    damping_std: list[float | None]


class ChartSeries(BaseModel):
    """The control chart, with an entry for each window kept. A window has changed where it passes its limit."""

    windows: int = Field(description="Those charted, before thinning; an earlier release charted none.")
    changed: int = Field(description="Before thinning. About 1 in 100 healthy windows is.")
    times_s: list[float]
    statistic: list[float] = Field(description="A standard normal score of all compensated frequencies.")
    limit: list[float]


class TrendSeries(BaseModel):
    baseline_id: int | None = Field(description="Null, with no modes, while there is no baseline.")
    windows: int = Field(description="In the range, before thinning.")
    thinned: bool
    modes: list[ModeSeries]
    chart: ChartSeries | None = None
