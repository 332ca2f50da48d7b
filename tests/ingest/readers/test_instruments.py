"""TDMS, UFF, LVM, miniSEED and PEER."""

from datetime import UTC, datetime

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

START = datetime(2026, 1, 1, tzinfo=UTC)


def waveform(step_s, unit):
    return {"wf_increment": step_s, "unit_string": unit, "wf_start_time": np.datetime64("2026-01-01", "us")}


def test_tdms_gives_its_accelerations_and_interpolates_wanted_weather(files, read):
    weather = [
        ("met", "wind", [5.0] * 4, waveform(1.0, "m/s")),
        ("met", "air", [10.0, 12.0], waveform(2.0, "°C")),
    ]
    path = files.tdms([("acc", "a", files.values[:, 0], waveform(0.02, "g")), *weather])
    assert (read(path).names, read(path).start) == (["a"], START)
    record = read(path, channels=["air", "a"])
    assert record.rate_hz == 50
    assert_allclose(record.samples[:, 0], np.minimum(10 + files.times, 12))


def test_tdms_accelerations_at_two_rates_need_a_choice(files, read, refusal):
    path = files.tdms(
        [
            (group, group[0], files.values[:, 0], waveform(step_s, "g"))
            for group, step_s in [("fast", 0.01), ("slow", 0.02)]
        ]
    )
    assert "--group" in refusal(path)
    assert "cannot share one time grid" in refusal(path, channels=["f", "s"])
    assert "'fast'" in refusal(path, group="other")
    assert read(path, group="slow").rate_hz == read(path, channels=["s"]).rate_hz == 50


def test_tdms_namesakes_in_two_groups_need_a_choice(files, read, refusal):
    path = files.tdms([(f"run{i}", "a", files.values[:, i], waveform(0.02, "m/s2")) for i in (0, 1)])
    assert "--group" in refusal(path)
    assert "--group" in refusal(path, channels=["a"])
    assert_array_equal(read(path, channels=["run1/a"]).samples, files.values[:, 1:])


def test_tdms_from_an_interrupted_acquisition(files, read):
    path = files.tdms()
    content = bytearray(path.read_bytes())
    last = content.rindex(b"TDSm")
    content[last + 12 : last + 20] = b"\xff" * 8  # the length that is filled in when a segment is closed
    path.write_bytes(content[:-83])
    record = read(path)
    assert "interrupted" in record.notes[0]
    assert_array_equal(record.samples[:189], files.values[:189])
    assert np.isnan(record.samples[189:, 1]).all()


@pytest.mark.parametrize("dated", [False, True])
def test_tdms_with_a_time_channel(files, read, dated):
    times = np.datetime64("2026-01-01", "us") + np.arange(200) * 20_000 if dated else files.times
    record = read(files.tdms([("g", "Time", times, {}), ("g", "a", files.values[:, 0], {})]))
    assert (record.names, record.rate_hz, record.start) == (["a"], 50, START if dated else None)


def test_tdms_spectrum_is_refused(files, refusal):
    assert "spectrum" in refusal(
        files.tdms([("g", "a", [1.0, 2.0], {"wf_increment": 0.5, "wf_xname": "Frequency"})])
    )


@pytest.mark.parametrize(
    ("binary", "old", "new"),
    [
        ("", b"\n", b"\n\n"),
        ("", b"\n", b"\r"),
        ("", b"\n    -1\n    -1", b" " * 52 + b"\n    -1\n\n    -1"),
        ("", b"\n    -1\n    -1", b"  0.00000E+00\n    -1\n    -1"),
        ("", b"58\nNONE\nNONE", b"58\n\n"),
        (">", b"    -1\n", b"\r\n    -1\r\n"),
        (
            "<",
            b"NONE                 NONE                \n",
            b"NONE                 NONE                \n\n",
        ),
    ],
)
def test_uff_with_stray_newlines_and_padding(files, read, binary, old, new):
    path = files.uff(binary)
    assert old in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(old, new))
    assert read(path).names == ["1+X", "2+X"]
    assert_array_equal(read(path).samples, files.values)


@pytest.mark.parametrize("binary", ["", "<"])
def test_uff_with_stored_times_and_a_gap(files, read, binary):
    record = read(files.uff(binary, times=np.r_[0:100, 110:210] / 50))
    assert record.rate_hz == 50
    assert_array_equal(record.samples, np.insert(files.values, [100] * 10, np.nan, axis=0))


def test_uff_units_come_from_the_label_or_else_from_data_set_164(files, read):
    units = b"    -1\n   164\n         5MM\n  1.0D+03  1.0D+03  1.0D+00\n  2.7315D+02\n    -1\n"
    for label, factor in [("NONE", 1e-3), ("g", 9.80665)]:
        path = files.uff(unit=label)
        path.write_bytes(units + path.read_bytes())
        assert_allclose(read(path).samples, files.values * factor)


@pytest.mark.parametrize("writer", ["uff", "uff58b", "peer", "npy", "miniseed", "parquet", "xlsx", "mat"])
def test_truncation_is_named(files, refusal, writer):
    path = getattr(files, writer)()
    path.write_bytes(path.read_bytes()[:-100])
    assert "truncated" in refusal(path)


def test_lvm_segments_with_a_pause(files, read):
    record = read(files.lvm(starts_s=(0, 10)))
    assert record.start == START
    assert_array_equal(record.samples, np.insert(files.values, [100] * 400, np.nan, axis=0))


def test_lvm_with_a_time_column(files, read):
    record = read(files.lvm(starts_s=(0,), x_column=True))
    assert (record.names, record.rate_hz, record.start) == (["a", "b"], 50, START)


def test_lvm_that_ends_early_says_so(files, read):
    path = files.lvm()
    path.write_bytes(path.read_bytes()[:-300])
    assert any("truncated" in note for note in read(path).notes)


@pytest.mark.parametrize("version", [2, 3])
def test_miniseed_gaps_overlaps_and_late_channels(files, read, version):
    counts = np.arange(100) ** 2
    pieces = [
        ("E", 0, counts[:40]),
        ("N", 0.2, counts[10:]),
        ("E", 0.6, counts[30:50]),
        ("E", 1.2, counts[60:]),
    ]
    record = read(files.miniseed(pieces, version))
    expected = np.c_[counts, counts].astype(float)
    expected[50:60, 0] = expected[:10, 1] = np.nan
    assert_array_equal(record.samples, expected)
    assert (record.names, record.start, record.channels[0].unit) == (["HNE", "HNN"], START, "counts")


def test_miniseed_out_of_order_is_refused(files, refusal):
    assert "time goes back" in refusal(files.miniseed([("E", 10, np.arange(50)), ("E", 0, np.arange(50))]))


def test_miniseed_with_a_failed_steim_check_is_refused(files, refusal):
    path = files.miniseed([("E", 0, np.arange(100) ** 2)])
    content = bytearray(path.read_bytes())
    content[103] ^= 1
    path.write_bytes(content)
    assert "damaged" in refusal(path)


def test_peer_in_the_older_layout(files, read):
    record = read(files.peer("  200   0.02000   NPTS, DT", "G"))
    assert record.rate_hz == 50
    assert_allclose(record.samples, files.values[:, :1] * 9.80665)
