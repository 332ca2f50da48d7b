"""Measured files against the contents that their collection's README states, as other programs read them."""

from datetime import UTC, datetime

import numpy as np
import pytest
import pyuff
from numpy.testing import assert_allclose, assert_array_equal
from support import shared_file

G = 9.80665


def field(name):
    return shared_file(f"data/field/{name}")


@pytest.mark.parametrize(
    ("name", "shape", "rate_hz", "unit", "first"),
    [
        (
            "uff/MPSTD#Set001_2024_10_08_10_27_07.uff",
            (222400, 4),
            3200,
            "m/s2",
            [0.080148, -0.249666, -0.075718, 0.153464],
        ),
        ("lvm/long_single_header_multi_ch.lvm", (16384, 3), 1024, "m/s2", [0.052530 * G, 0.234571, 0.244440]),
        ("lvm/short.lvm", (10, 2), 25600, "Newtons", [0.914018, 1.204792]),
        ("miniseed/ut.stn11.a2_c50.mseed", (180001, 3), 100, "counts", [130, 2673, -998]),
    ],
)
def test_formats(read, name, shape, rate_hz, unit, first):
    record = read(field(f"formats/{name}"))
    assert (record.samples.shape, record.rate_hz, record.channels[0].unit) == (shape, rate_hz, unit)
    assert len(set(record.names)) == shape[1]
    assert np.isfinite(record.samples).all()
    assert_allclose(record.samples[0], first, atol=1e-6)


@pytest.mark.parametrize("name", ["Sample_UFF58_ascii.uff", "Sample_UFF58b_bin.uff"])
def test_microphone_agrees_with_pyuff(read, name):
    record = read(path := field(f"formats/uff/{name}"))
    assert (record.samples.shape, record.channels[0].unit) == ((79292, 1), "Pa")
    assert 1 / record.rate_hz == pytest.approx(1.52588e-5, abs=5e-11)
    assert record.samples.std() == pytest.approx(0.0143444, abs=1e-7)
    assert_array_equal(record.samples[:, 0], pyuff.UFF(str(path)).read_sets(0)["data"])


def test_power_spectral_density_is_refused(refusal):
    assert "spectrum, not a time history" in refusal(field("formats/uff/sample_dataset58_psd.uff"))


def test_tdms_with_weather(read):
    record = read(path := field("formats/tdms/good_tdms_2.tdms"))
    assert (record.samples.shape, record.rate_hz) == ((15000, 8), 250)
    assert record.samples[:, 0].mean() / G == pytest.approx(0.96915, abs=1e-5)
    mixed = read(path, channels=[record.names[0], "temperature air", "displacement avg"])
    assert_allclose(mixed.samples[:, 1], np.full(15000, 12.9), atol=1e-5)
    assert mixed.channels[2].unit == "°"


def test_miniseed_channels_and_start(read):
    record = read(field("formats/miniseed/ut.stn11.a2_c50.mseed"))
    assert (record.names, record.start) == (["BHE", "BHZ", "BHN"], datetime(2017, 5, 4, 5, 30, tzinfo=UTC))


def test_mat_bridge(read):
    record = read(field("formats/mat/BridgeAccData.mat"))
    assert (record.names, len(record.samples), record.rate_hz) == (["az"], 54000, 15)


def test_turbine(read):
    record = read(field("offshore-turbine-operating/good_tdms_1.tdms"))
    assert (record.samples.shape, record.rate_hz) == ((18000, 8), 30)
    assert (record.names[0], record.start) == ("TP_ACC_LAT19_315deg_X", datetime(2020, 4, 9, 22, tzinfo=UTC))


def test_munich_bridge(read):
    record = read(field("munich-test-bridge/UniBw_2022-04-11_ref_support_load_01AllM100Hz.csv"))
    assert (len(record.samples), record.rate_hz) == (72000, 100)
    units = {channel.name: channel.unit for channel in record.channels}
    assert units == {"ACC01_z": "m/s2", "DMS_AS": "um/m", "FRC-01": "kN", "INC01": "deg"}


def test_slab(read):
    record = read(field("concrete-slab/Example02_Smartphone_Data.csv"))
    assert record.samples.shape == (25291, 3)
    assert record.rate_hz == pytest.approx(425.08, abs=0.005)


@pytest.mark.parametrize("setup", [1, 5, 9, 13])
def test_steel_frame(read, setup):
    path = field(f"steel-frame/setup_{setup}/measurement_{setup}.npy")
    assert_array_equal(read(path, rate_hz=256).samples, np.load(path))


@pytest.mark.parametrize("name", ["modal_accel.nc", "stats_temp.nc", "modes_and_temperature.csv"])
def test_tables_of_results_are_not_records(refusal, name):
    assert refusal(field(f"guyed-mast/{name}"))


def test_peer_ground_motion(read):
    record = read(shared_file("data/models/ground-motion-rsn8883/RSN8883_14383980_13849090.AT2"))
    assert (record.samples.shape, record.rate_hz) == ((16396, 1), 200)
    assert record.samples[0, 0] == pytest.approx(8.6900441e-08 * G)
