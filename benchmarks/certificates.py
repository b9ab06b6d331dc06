"""The stand-alone verifier on each public data set, against three minutes."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import Row, data_folder, run_python

_ALLOWED_SECONDS = 180


def measure() -> Iterator[Row]:
    from proofs_checks.certificates import verifier

    folder = data_folder()
    for table in sorted(folder.glob("real/*.csv")) if folder else []:
        with tempfile.TemporaryDirectory() as scratch:
            proof = str(Path(scratch) / "proof.json")
            run_python("-m", "proofs_checks", "check", str(table), "--certificate", proof)
            said, seconds, _ = run_python("-I", "-S", verifier.__file__, proof, str(table))
        if "Δ* = distortion.lower" not in said:
            raise SystemExit(f"the certificate of {table.name} does not prove Δ* exactly")
        yield Row(f"verifying {table.name}, against 3 minutes", seconds, _ALLOWED_SECONDS, 1)
