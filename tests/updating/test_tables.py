"""Tables of modes in place of records: from a simulated structure, and from the measured LUMO tower."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
import scenes
from support import run, run_json, shared_file

import jacketwatch as jw
from jacketwatch.simulation.as_built import Changes

PLATFORM = scenes.structure().platform


@cache
def rows(day, count, losses=()):
    """The exact modes of the structure as built, with the errors of an identification, and some missing."""
    rng, changes, table = np.random.default_rng(day), Changes(dict(losses)), []
    for i in range(count):
        tide, warmth = np.sin(i), rng.uniform(5, 20)
        solution = scenes.structure().solve(changes, tide, warmth, 4)
        for mode, shape in enumerate(scenes.structure().at_sensors(changes, solution.shapes).T):
            shape = shape / np.abs(shape).max() + rng.normal(0, 0.002, len(shape))
            table.append(
                {
                    "time": pd.Timestamp("2024-01-01") + pd.Timedelta(days=day, hours=i),
                    "mode": f"f{mode + 1}_hz",
                    "frequency_hz": solution.frequencies_hz[mode] * rng.normal(1, 0.001),
                    "tide_m": tide,
                    "Air temp (°C)": warmth,
                    **{f"shape_{name}": x for name, x in zip(PLATFORM.sensors, shape, strict=True)},
                }
            )
    return pd.DataFrame(table).drop(index=range(7, len(table), 13))


def saved(table, path, shapes):
    if not shapes:
        table = table.pivot_table("frequency_hz", ["time", "tide_m", "Air temp (°C)"], "mode").reset_index()
    table.to_csv(path, index=False)
    return [path]


@pytest.mark.parametrize("learned_shapes", [True, False])
@pytest.mark.parametrize("judged_shapes", [True, False])
def test_a_baseline_and_a_diagnosis_from_tables(tmp_path, learned_shapes, judged_shapes):
    jw.save_baseline(
        jw.build_baseline(PLATFORM, saved(rows(0, 24), tmp_path / "a.csv", learned_shapes)), tmp_path / "b"
    )
    baseline = jw.load_baseline(tmp_path / "b")
    assert [mode.updated_hz for mode in baseline.modes[:3]] == pytest.approx(
        [m.measured_hz for m in baseline.modes[:3]], rel=0.01
    )
    assert (baseline.modes[0].mac is not None) == learned_shapes
    assert jw.diagnose(baseline, saved(rows(40, 5), tmp_path / "c.csv", judged_shapes)).verdict == "healthy"
    result = jw.diagnose(baseline, saved(rows(50, 5, (("B1-A2", 1.0),)), tmp_path / "d.csv", judged_shapes))
    assert (result.verdict, result.chart.changed) == ("damage", True)
    if learned_shapes and judged_shapes:
        assert result.candidates[0].member == "B1-A2"
    else:
        assert result.candidates == ()
        assert "Frequencies alone do not show the place" in result.summary


@pytest.mark.parametrize("shapes", [True, False])
def test_tables_and_records_serve_each_other(tmp_path, shapes):
    assert jw.diagnose(scenes.baseline(), saved(rows(40, 5), tmp_path / "a.csv", shapes)).verdict == "healthy"
    baseline = jw.build_baseline(PLATFORM, saved(rows(0, 24), tmp_path / "b.csv", shapes))
    assert jw.diagnose(baseline, [scenes.record(i) for i in (430, 431, 432)]).verdict == "healthy"


@pytest.mark.parametrize(
    ("factors", "verdict"),
    [
        ([0.947] * 3 + [0.99], "mass_change"),
        ([1, 1, 1, 0.85], "inconclusive"),
        ([np.nan] * 4, "inconclusive"),
    ],
)
def test_frequencies_that_fall_past_each_other_or_out_of_sight(tmp_path, factors, verdict):
    table = pd.read_csv(saved(rows(40, 14), tmp_path / "a.csv", False)[0])
    table.iloc[7:, 3:] *= factors
    table.to_csv(tmp_path / "a.csv", index=False)
    assert jw.diagnose(scenes.baseline(), [tmp_path / "a.csv"]).verdict == verdict


def test_a_sensor_without_a_column_is_left_out_of_the_baseline(tmp_path):
    baseline = jw.build_baseline(
        PLATFORM, saved(rows(0, 24).drop(columns="shape_B3z"), tmp_path / "a.csv", True)
    )
    assert any(warning.endswith("are left out: B3z") for warning in baseline.warnings)
    assert (
        jw.diagnose(baseline, saved(rows(40, 5).drop(columns="shape_C3x"), tmp_path / "b.csv", True)).verdict
        == "healthy"
    )


def test_shapes_of_other_sensors_are_refused(tmp_path):
    table = rows(0, 24).rename(columns=lambda name: name.replace("shape_", "shape_ch"))
    with pytest.raises(jw.InputError, match=r"a\.csv: fewer than 2 shape columns .* as in shape_A3x"):
        jw.build_baseline(PLATFORM, saved(table, tmp_path / "a.csv", True))


def test_the_measured_lumo_tower_is_healthy_in_november_and_damaged_without_a_brace(tmp_path):
    modes = pd.read_csv(shared_file("data/lumo/modes.csv"))
    is_healthy, is_july = modes.state == "healthy", modes.time.str.startswith("2021-07")
    for name, part in (("july", is_healthy & is_july), ("november", ~is_july), ("damaged", ~is_healthy)):
        modes[part].drop(columns="state").to_csv(tmp_path / f"{name}.csv", index=False)
    done = run("baseline", shared_file("data/lumo/tower.yaml"), "july.csv", "-o", "b.json", cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert run_json("diagnose", tmp_path / "b.json", tmp_path / "november.csv")["verdict"] == "healthy"
    result = run_json("diagnose", tmp_path / "b.json", tmp_path / "damaged.csv")
    assert result["verdict"] == "damage"
    assert {"L470-R510", "R470-S510", "S470-L510"} & {each["member"] for each in result["candidates"][:5]}
