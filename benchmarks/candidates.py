"""The whole command on the realistic battery, with the float twin as the candidate."""

from collections.abc import Iterator

from benchmarks.measuring import Row, run_python

_ALLOWED_SECONDS = 30
_CONTRACTS = {
    "the paper's bounds": [],
    "its own limits": ["--max-size=200", "--max-distortion=8"],
}


def measure() -> Iterator[Row]:
    line = ["-m", "proofs_checks", "check", "--candidate=numeric:linf_coreset"]
    for name, flags in _CONTRACTS.items():
        _, seconds, _ = run_python(*line, "--battery=realistic", *flags)
        what = f"the realistic battery for a coreset under {name}, against 30 s"
        yield Row(what, seconds, _ALLOWED_SECONDS, 1)
