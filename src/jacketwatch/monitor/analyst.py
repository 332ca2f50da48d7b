"""One platform's analysis: each due window is observed, judged and stored, once."""

import logging
from dataclasses import dataclass, field

from jacketwatch import __version__
from jacketwatch.damage.result import Diagnosis
from jacketwatch.errors import InputError
from jacketwatch.ingest.mqtt.timestamps import NS_PER_S, format_time
from jacketwatch.monitor import findings, provenance
from jacketwatch.monitor.assemble import assemble
from jacketwatch.monitor.context import Context
from jacketwatch.monitor.reference import Reference
from jacketwatch.monitor.schedule import Window, plan
from jacketwatch.store.alerts import Finding
from jacketwatch.store.repository import SERVICE
from jacketwatch.store.results import Results
from jacketwatch.store.tables import Document, WindowRow
from jacketwatch.store.waveforms import StoredBlock
from jacketwatch.structure.platform import Platform
from jacketwatch.updating.observation import observe

CLOCK_TOLERANCE_NS = 300 * NS_PER_S
CLEAR_WINDOWS = 3  # an alert that may clear by itself does so after this long unseen, so as not to flap

log = logging.getLogger(__name__)


@dataclass
class _Outcome:
    row: WindowRow
    trend: list[Document | None] | None = None
    diagnosis: Diagnosis | None = None
    found: list[Finding] = field(default_factory=list)


class Analyst:
    def __init__(self, context: Context, platform: Platform) -> None:
        self._context = context
        self._platform = platform
        self._reference = Reference(context, platform)
        self._settings_sha256 = provenance.settings_sha256(platform)
        self._sensing_sha256 = provenance.sensing_sha256(platform)
        with context.results.write() as results:
            results.windows.add_settings(self._settings_sha256, platform.model_dump(mode="json"))

    def due_windows(self) -> list[Window]:
        context, name = self._context, self._platform.name
        self._reference.refresh()
        if not (spans := context.waveforms.pending(name)):
            return []
        with context.results.read() as results:
            covered = results.windows.covered(name, spans[0].start_ns, max(span.end_ns for span in spans))
        planned = plan(self._platform, spans, covered, now_ns=context.clock(), started_ns=context.started_ns)
        context.waveforms.mark_analysed(planned.finished)
        return planned.due

    def analyse(self, window: Window) -> None:
        """Raises only when a store fails, and the window then stays due."""
        context = self._context
        self._reference.refresh()
        outcome = _Outcome(self._new_row(window))
        row = outcome.row
        if window.is_fragment:
            row.problem = f"only {(window.end_ns - window.start_ns) / NS_PER_S:g} s of data"
        else:
            blocks = list(context.waveforms.blocks(row.platform, window.start_ns, window.end_ns))
            try:
                self._examine(outcome, blocks)
            except Exception as error:
                log.exception("%s: the window at %s failed", row.platform, format_time(row.start_ns))
                row.usable, row.baseline_id, row.error = False, None, f"{type(error).__name__}: {error}"
                summary = f"The analysis of a window failed: {row.error}"
                failure = findings.finding("analysis_error", summary, evidence=self._evidence(row))
                outcome = _Outcome(row, found=[failure])
        with context.results.write() as results:
            self._store(results, outcome)
        if row.usable:
            self._reference.learn_if_ready()

    def _new_row(self, window: Window) -> WindowRow:
        now_ns = self._context.clock()
        return WindowRow(
            platform=self._platform.name,
            start_ns=window.start_ns,
            end_ns=window.end_ns,
            analysed_ns=now_ns,
            ahead=window.end_ns > now_ns + CLOCK_TOLERANCE_NS,
            usable=False,
            settings_sha256=self._settings_sha256,
            sensing_sha256=self._sensing_sha256,
            release=__version__,
        )

    def _examine(self, outcome: _Outcome, blocks: list[StoredBlock]) -> None:
        row, judge = outcome.row, self._reference.judge
        try:
            record = assemble(self._platform, blocks, row.start_ns, row.end_ns)
        except InputError as error:
            row.problem = str(error)
            return
        row.data_sha256 = provenance.data_sha256(record)
        observation = observe(self._platform, record)
        row.observation = provenance.checked(observation.to_json())
        row.usable, row.problem = observation.usable, observation.problem
        if judge is None:
            outcome.found = findings.sensor_findings(observation.faulty_sensors, self._evidence(row))
            return
        outcome.trend = provenance.checked(judge.trend(observation))
        if judge.applies_to(row.start_ns):
            row.baseline_id = judge.row.id
            if diagnosis := judge.diagnose(observation, row.start_ns):
                provenance.checked(diagnosis.to_json())
                outcome.diagnosis = diagnosis
                outcome.found = findings.diagnosis_findings(diagnosis, self._evidence(row))

    def _evidence(self, row: WindowRow) -> Document:
        return {
            "window_start": format_time(row.start_ns),
            "window_end": format_time(row.end_ns),
            "data_sha256": row.data_sha256,
            "baseline_id": row.baseline_id,
            "settings_sha256": row.settings_sha256,
            "release": row.release,
        }

    def _store(self, results: Results, outcome: _Outcome) -> None:
        row, diagnosis, judge = results.windows.add(outcome.row), outcome.diagnosis, self._reference.judge
        if judge and outcome.trend is not None:
            results.windows.add_trend(row, judge.row.id, outcome.trend)
        if diagnosis:
            results.windows.add_diagnosis(row, diagnosis.verdict, diagnosis.summary, diagnosis.to_json())
        now_ns = self._context.clock()
        seen_ns = min(row.end_ns, now_ns)
        # When every sensor fails at once the cause is elsewhere, and `no_data` reports it.
        all_failed = sum(bool(found.subject) for found in outcome.found) == len(self._platform.sensors)
        for found in outcome.found:
            if not (all_failed and found.subject):
                results.alerts.report(row.platform, found, seen_ns=seen_ns, now_ns=now_ns)
        if not row.usable or row.ahead:
            return
        unseen_since_ns = seen_ns - (CLEAR_WINDOWS - 0.5) * self._platform.monitoring.window_s * NS_PER_S
        for alert in results.alerts.standing(row.platform):
            if diagnosis:
                is_over = findings.is_contradicted(alert, diagnosis)
            else:
                is_over = judge is None and alert.kind in ("sensor_fault", "analysis_error")
            if is_over and alert.last_seen_ns < unseen_since_ns:
                results.alerts.resolve(
                    alert, by=SERVICE, now_ns=now_ns, comment="Later windows do not show it."
                )
