import pandas as pd
import pytest
from monitor.crashes import stream_through_kills


@pytest.mark.parametrize(("embedded", "kills"), [(True, 2), (False, 3)], ids=["embedded", "servers"])
def test_no_sample_is_lost_and_each_window_is_analysed_once(tmp_path, embedded, kills):
    sent, exported, windows, _ = stream_through_kills(tmp_path, kills, embedded=embedded)
    pd.testing.assert_frame_equal(exported, sent, check_dtype=False, check_exact=True)
    assert [(pd.Timestamp(w["start"]), w["analyses"], w["usable"]) for w in windows] == [
        (start, 1, True) for start in sent["time"][::15_000]
    ]
