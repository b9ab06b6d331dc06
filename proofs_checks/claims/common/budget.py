"""How many rows a claim takes when it runs its algorithm many times."""

from proofs_checks.claims.common.survey import survey
from proofs_checks.runs.run import Run


def affordable_head(run: Run, entries: int) -> Run:
    """About that many short entries; fewer of wide rows or long numbers. --exact-rows overrides."""
    columns, bits = run.matrix.columns, survey(run).largest.bit_length()
    row_cost = max(columns, 12, columns**2 / 32) * (1 + (bits / 48) ** 2)
    return run.head(run.limits.exact_rows or max(int(entries / row_cost), 24))
