"""What the API takes and gives. Later releases may add fields and values; they remove none."""

import base64
from datetime import datetime
from typing import Annotated, Any, Generic, Self, TypeVar

from pydantic import AwareDatetime, BaseModel, ConfigDict, Field, StringConstraints

from jacketwatch.ingest.mqtt.timestamps import to_datetime
from jacketwatch.monitor.status import State, Status
from jacketwatch.store import tables
from jacketwatch.store.tables import AlertState, BaselineState, Role, Severity
from jacketwatch.structure.platform import Name, Platform

Item = TypeVar("Item")
Comment = Annotated[str, StringConstraints(strip_whitespace=True, max_length=2000)]
Reason = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=2000)]


def _time(time_ns: int | None) -> datetime | None:
    return None if time_ns is None else to_datetime(time_ns)


class _Request(BaseModel):
    model_config = ConfigDict(extra="forbid")


class Remark(_Request):
    comment: Comment = ""


class BaselineRequest(_Request):
    platform: Name
    start: AwareDatetime
    end: AwareDatetime
    reason: Reason = Field(description="Why the structure is known to have been sound in this range.")


class TokenRequest(_Request):
    name: Name = Field(description="Who holds it, as audit trails will show.")
    role: Role


class Problem(BaseModel):
    detail: str


class Page(BaseModel, Generic[Item]):
    items: list[Item]
    next_cursor: str | None = Field(description="Pass as `cursor` for the next page; null on the last.")


class Health(BaseModel):
    ok: bool


class ServiceInfo(BaseModel):
    release: str
    time: datetime
    simulated: bool
    user: str
    role: Role
    problems: list[str] = Field(description="What keeps the service itself from working.")
    refused_messages: int


class AlertEvent(BaseModel):
    time: datetime
    action: str = Field(description="raised, acknowledged, reopened or resolved")
    by: str
    comment: str


class Alert(BaseModel):
    id: int
    platform: str
    kind: str = Field(
        description="damage, foundation, mass_change, inconclusive, sensor_fault, no_data, no_baseline "
        "or analysis_error"
    )
    severity: Severity
    state: AlertState
    summary: str
    members: list[str] = Field(description="Likeliest first.")
    what_to_do: str
    evidence: dict[str, Any]
    raised_at: datetime
    last_seen_at: datetime = Field(description="The time of the newest data that showed it.")
    events: list[AlertEvent]

    @classmethod
    def of(cls, row: tables.AlertRow) -> Self:
        events = [
            AlertEvent(time=to_datetime(e.time_ns), action=e.action, by=e.by, comment=e.comment)
            for e in row.events
        ]
        return _from_row(
            cls, row, raised_at=_time(row.raised_ns), last_seen_at=_time(row.last_seen_ns), events=events
        )


class Window(BaseModel):
    start: datetime
    end: datetime
    analysed_at: datetime
    usable: bool
    problem: str | None = Field(description="Why the data could not be used.")
    error: str | None = Field(description="How the analysis failed.")
    data_sha256: str | None
    baseline_id: int | None
    settings_sha256: str
    release: str

    @classmethod
    def of(cls, row: tables.WindowRow) -> Self:
        return _from_row(
            cls, row, start=_time(row.start_ns), end=_time(row.end_ns), analysed_at=_time(row.analysed_ns)
        )


class Diagnosis(BaseModel):
    verdict: str
    summary: str
    details: dict[str, Any] = Field(description="As `jacketwatch diagnose --json` prints them.")
    window: Window

    @classmethod
    def of(cls, row: tables.DiagnosisRow) -> Self:
        return _from_row(cls, row, details=row.document, window=Window.of(row.window))


class TrackedMode(BaseModel):
    frequency_hz: float
    frequency_std_hz: float | None
    damping_ratio: float


class TrendPoint(BaseModel):
    time: datetime = Field(description="The start of the window.")
    baseline_id: int
    modes: list[TrackedMode | None] = Field(description="One for each mode of the baseline; null if unseen.")

    @classmethod
    def of(cls, row: tables.TrendRow) -> Self:
        return _from_row(cls, row, time=_time(row.start_ns))


class BaselineMode(BaseModel):
    measured_hz: float
    design_hz: float
    updated_hz: float
    mac: float


class Baseline(BaseModel):
    id: int
    platform: str
    version: int
    state: BaselineState
    content_id: str
    modes: list[BaselineMode]
    warnings: list[str]
    source: str
    start: datetime | None
    end: datetime | None
    release: str
    proposed_by: str
    proposed_at: datetime
    reason: str
    approved_by: str | None
    approved_at: datetime | None
    approval_comment: str | None

    @classmethod
    def of(cls, row: tables.BaselineRow) -> Self:
        times = {
            "start": row.start_ns,
            "end": row.end_ns,
            "proposed_at": row.proposed_ns,
            "approved_at": row.approved_ns,
        }
        return _from_row(cls, row, **row.summary, **{key: _time(value) for key, value in times.items()})


class PlatformStatus(BaseModel):
    name: str
    state: State
    summary: str
    stale: bool = Field(description="No recent window is usable, whatever the state.")
    severity: Severity | None = Field(description="Of the gravest standing alert.")
    standing_alerts: int
    last_received_at: datetime | None
    data_until: datetime | None = Field(description="The end of the newest usable window.")
    window_s: float
    windows_analysed: int
    baseline: Baseline | None
    diagnosis: Diagnosis | None = Field(description="The newest against the active baseline. It may be old.")

    @classmethod
    def of(cls, platform: Platform, status: Status) -> Self:
        return cls(
            name=platform.name,
            state=status.state,
            summary=status.summary,
            stale=bool(status.why_stale),
            severity=status.alerts[0].severity if status.alerts else None,
            standing_alerts=len(status.alerts),
            last_received_at=_time(status.last_received_ns),
            data_until=_time(status.last_usable_ns),
            window_s=platform.monitoring.window_s,
            windows_analysed=status.windows,
            baseline=Baseline.of(status.baseline) if status.baseline else None,
            diagnosis=Diagnosis.of(status.diagnosis) if status.diagnosis else None,
        )


class Token(BaseModel):
    id: int
    name: str
    role: Role
    created_by: str
    created_at: datetime
    revoked_by: str | None
    revoked_at: datetime | None

    @classmethod
    def of(cls, row: tables.TokenRow, **more: str) -> Self:
        return _from_row(cls, row, created_at=_time(row.created_ns), revoked_at=_time(row.revoked_ns), **more)


class NewToken(Token):
    token: str = Field(description="Shown only this once.")


class Refusal(BaseModel):
    time: datetime
    topic: str
    reason: str
    size_bytes: int
    head_base64: str = Field(description="The first 1,024 bytes of the message.")

    @classmethod
    def of(cls, row: tables.RefusalRow) -> Self:
        return _from_row(cls, row, time=_time(row.time_ns), head_base64=base64.b64encode(row.head).decode())


Model = TypeVar("Model", bound=BaseModel)


def _from_row(model: type[Model], row: object, /, **given: Any) -> Model:
    """Fill a model from `given`, and its other fields from the row's columns of the same name."""
    return model(**given, **{name: getattr(row, name) for name in model.model_fields.keys() - given.keys()})
