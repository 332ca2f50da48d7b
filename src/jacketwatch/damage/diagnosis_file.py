"""Reading back what `diagnose --json` printed."""

from pathlib import Path

from pydantic import ValidationError

from jacketwatch.damage.result import DIAGNOSIS_FORMAT, Diagnosis
from jacketwatch.errors import InputError
from jacketwatch.files import read_json

MAX_BYTES = 16 * 2**20


def load_diagnosis(path: Path) -> Diagnosis:
    data = read_json(path, "a diagnosis", MAX_BYTES)
    if not isinstance(data, dict) or data.get("format") not in range(1, DIAGNOSIS_FORMAT + 1):
        raise InputError(
            f"{path}: not a diagnosis of format 1 to {DIAGNOSIS_FORMAT}, as `diagnose --json` prints"
        )
    try:
        return Diagnosis.from_json(data)
    except ValidationError as error:
        first = error.errors()[0]
        raise InputError(f"{path}: {'.'.join(map(str, first['loc']))}: {first['msg']}") from None
