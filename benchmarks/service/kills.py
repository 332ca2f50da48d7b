"""kill -9 the service, the broker and InfluxDB in turn while a record streams; then compare the export."""

import argparse
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

import numpy as np
from common import show
from monitor.crashes import stream_through_kills

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--kills", type=int, default=20)
parser.add_argument("--embedded", action="store_true", help="the embedded broker and SQLite")
options = parser.parse_args()

began_s = time.monotonic()
with tempfile.TemporaryDirectory() as folder:
    sent, exported, windows, killed = stream_through_kills(
        Path(folder), options.kills, embedded=options.embedded
    )
is_equal = list(sent) == list(exported) and all(np.array_equal(sent[name], exported[name]) for name in sent)
expected = [time.isoformat().replace("+00:00", "Z") for time in sent["time"][::15_000]]
is_once = [(w["start"], w["analyses"], w["usable"]) for w in windows] == [(t, 1, True) for t in expected]
show(
    killed=Counter(killed),
    samples=sent.size - len(sent),
    export_equals_sent=is_equal,
    windows=len(windows),
    each_analysed_once=is_once,
    odd_windows=[w for w in windows if w["start"] not in expected or w["analyses"] > 1 or not w["usable"]][
        :2
    ],
    wall_s=round(time.monotonic() - began_s),
)
sys.exit(not (is_equal and is_once))
