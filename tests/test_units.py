import pytest

from jacketwatch.units import is_raw_unit, is_unit, motion_unit, seconds_per


@pytest.mark.parametrize(
    ("spellings", "si_name", "factor"),
    [
        (
            "m/s2|m/s²|m/s^2|M/S/S|m s-2|m·s⁻²|m/sec**2|м/с²|м/сек2|米/秒²|meters per second squared",
            "m/s2",
            1,
        ),
        ("g|G|g's|gn", "m/s2", 9.80665),
        ("mg|milli-g", "m/s2", 9.80665e-3),
        ("µg|μg|ug", "m/s2", 9.80665e-6),
        ("gal|Gal|cm/s/s|cm/sec/sec|см/с2", "m/s2", 0.01),
        ("in/s^2|inches/sec2", "m/s2", 0.0254),
        ("mm/s|мм/с|mm s-1", "m/s", 1e-3),
        ("µm|мкм|micrometre", "m", 1e-6),
        ("nm", "m", 1e-9),
    ],
)
def test_spellings_of_motion(spellings, si_name, factor):
    for spelling in spellings.split("|"):
        unit = motion_unit(spelling)
        assert unit, spelling
        assert (unit.si_name, unit.factor) == (si_name, pytest.approx(factor))


@pytest.mark.parametrize(
    "text", ["kN", "um/m", "deg", "°C", "Pa", "Nm", "N·m", "ms", "kg", "V", "counts", "мВ"]
)
def test_other_units_are_units_but_not_motion(text):
    assert is_unit(text)
    assert motion_unit(text) is None


def test_units_of_time():
    assert [seconds_per(text) for text in ("s", "sec", "с", "ms", "мс", "µs", "min", "m")] == [
        1,
        1,
        1,
        1e-3,
        1e-3,
        1e-6,
        60,
        None,
    ]


def test_counts_and_volts_are_raw():
    assert all(map(is_raw_unit, ["V", "mV", "Volts", "counts", "LSB"]))
    assert not any(map(is_raw_unit, ["g", "kN", ""]))
