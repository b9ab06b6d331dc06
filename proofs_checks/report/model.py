"""The results as a user receives them, able to show themselves. Each view loads when asked for."""

from typing import Any

from proofs_checks.base.safe_text import for_standard_output
from proofs_checks.report.results import Decided, Results


class ClaimResult(Decided):
    """One claim's verdict, with its value, bound and witness. It draws itself in a notebook."""

    def _repr_html_(self) -> str:
        from proofs_checks.report.html import claim_view

        return claim_view(self)


class Report(Results):
    """What `check` found. It prints as the command's report, and draws itself in a notebook.

    Every verdict in it was decided by exact or rigorously enclosed arithmetic. `report[id]` is the
    result of one claim.

    Attributes:
        claims: The result of each claim, with its `id`, `verdict`, `value`, `bound`, `ratio`,
            `note` and `witness`.
        twins: For each algorithm that ran, whether float64 agreed with exact arithmetic.
        input: What was read: the name, shape and rank, and notes on anything left out.
        exact: The exact headline figures, under the keys of the JSON.
        float: The same figures as float64 gives them.

    Example:
        >>> from twinbound import check
        >>> report = check([[2, 0], [0, 2], ["1.5", 1]])
        >>> print(report.ok, report["coreset.distortion"].value, report.exact["coreset"])
        True 5/4 [0, 1]
    """

    claims: list[ClaimResult]

    def __getitem__(self, claim_id: str) -> ClaimResult:
        return {result.id: result for result in self.claims}[claim_id]

    def to_text(self, *, verbose: bool = False) -> str:
        """What the command prints: the summary, or with `verbose` the table of every claim."""
        from proofs_checks.report.summary import summary_text
        from proofs_checks.report.terminal import table_text

        return (table_text(self) if verbose else summary_text(self, "to_text(verbose=True)")).plain

    def to_json(self) -> dict[str, Any]:
        """What `check --json` prints, as plain data."""
        from proofs_checks.report.as_json import report_data

        return report_data(self)

    def to_html(self, *, command: str | None = None) -> str:
        """The page of `check --html`. To reproduce it, it gives `command` or a Python call."""
        from proofs_checks.report.html import report_page

        return report_page(self, command)

    def to_latex(self, *, command: str | None = None) -> str:
        """The table of `check --latex`."""
        from proofs_checks.report.latex import report_table

        return report_table(self, command)

    def _repr_html_(self) -> str:
        from proofs_checks.report.html import report_view

        return report_view(self)

    def __repr__(self) -> str:
        return for_standard_output(self.to_text())
