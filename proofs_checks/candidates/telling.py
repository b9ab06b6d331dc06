"""The lines in which the terminal and the page tell how a candidate did."""

from typing import Any

from rich.text import Text

from proofs_checks.base.safe_text import printable
from proofs_checks.candidates.judging import Failure, Judgement
from proofs_checks.candidates.settings import Settings
from proofs_checks.candidates.trial import Trial
from proofs_checks.claims.common.survey import survey
from proofs_checks.inputs.loading import describe
from proofs_checks.report.sentences import TROUBLE, series
from proofs_checks.report.terminal import claim_lines, input_lines, trouble_lines, wrapped
from proofs_checks.stored.replay import cells
from proofs_checks.stored.rows import Rows

SHOWN_ROWS = 12
_NAMED_MATRICES = 3
_ONLY_HARD = (
    "It failed on no matrix of the moderate battery. These are so ill-conditioned or so widely",
    "scaled that sound float64 code can fail on them too. If your inputs are never like that,",
    'use --battery realistic (in assert_candidate, battery="realistic").',
)
_OTHER_ALGORITHM = (
    "That bound is the paper's, for its own rule. If yours is another algorithm, state what it",
    "promises with --max-size and --max-distortion.",
)


def described(trial: Trial) -> dict[str, Any]:
    return describe(trial.run.matrix) | {"rank": survey(trial.run).rank}


def battery_lines(found: Judgement, settings: Settings) -> list[Text]:
    if not found.battery:
        return []
    ways = len(found.failures)
    share = f"{found.passed} of {found.tried}" if ways else f"all {found.passed}"
    kept_to = f", kept to {', '.join(settings.assumed)}" * bool(settings.assumed)
    battery = f"the {found.battery} battery (seed {settings.parameters.seed}{kept_to})"
    then = f", and failed in {ways} way{'s' * (ways > 1)}" * bool(ways)
    lines = wrapped(Text(f"It passed {share} matrices of {battery}{then}."))
    if found.stopped:
        cause = "--fail-fast was given" if settings.fail_fast else "it ran past the time limit"
        lines.append(Text(f"The later matrices were not tried, since {cause}.", "yellow"))
    if found.skipped:
        advice = "Left out, as too slow for --candidate-timeout"
        lines += wrapped(Text(f"{advice}: {'; '.join(found.skipped)}.", "yellow"))
    return lines


def first_seen_lines(failure: Failure, number: int) -> list[Text]:
    others = [case.name for case in failure.cases[1:]]
    lines = [Text(f"Failure {number}: {failure.name}. It was first seen on", "bold red")]
    lines += [*input_lines(described(failure.first)), *verdict_lines(failure.first, failure.name)]
    if others:
        named = series(f"“{name}”" for name in others[:_NAMED_MATRICES])
        count = f"{len(others)} more {'matrix' if len(others) == 1 else 'matrices'}"
        such = ", such as" if len(others) > _NAMED_MATRICES else ":"
        lines += wrapped(Text(f"It fails in the same way on {count}{such} {named}."))
    return lines


def verdict_lines(trial: Trial, only: str | None = None) -> list[Text]:
    if trial.reply.fault:
        return wrapped(Text(f"It {printable(trial.reply.message)}.", "bold red"))
    results = [result for result in trial.claims if only in (None, result.id)]
    told, held = trouble_lines(results), [x for x in results if x.verdict not in TROUBLE]
    table = claim_lines(held) if held else []
    return [*told, Text(), *table] if told and table else told or table


def printed_lines(trial: Trial) -> list[Text]:
    tail = trial.reply.printed.strip().splitlines()[-5:]
    lines = [Text(f"  {printable(line)}", "dim") for line in tail]
    return [Text("It last printed:"), *lines] if lines else []


def matrix_lines(rows: Rows) -> list[Text]:
    shown = [", ".join(cells(row)) for row in rows[:SHOWN_ROWS]]
    if len(rows) > SHOWN_ROWS:
        filled = [(i, row) for i, row in enumerate(rows) if any(row)]
        shown = [f"row {i}: {', '.join(cells(row))}" for i, row in filled[:SHOWN_ROWS]]
        rest = "the other rows are 0" if len(filled) <= SHOWN_ROWS else "…"
        shown.append(f"{rest} (--json has them all)")
    title = Text(f"Shrunk to {len(rows):,} × {len(rows[0])}:", "bold")
    return [title, *(Text(f"  {line}") for line in shown)]


def advice_lines(failures: list[Failure]) -> list[Text]:
    advice: tuple[str, ...] = ()
    if failures and all(each.cases and each.cases[0].hard for each in failures):
        advice = _ONLY_HARD
    elif any(each.name == "coreset.size" for each in failures):
        advice = _OTHER_ALGORITHM
    return [Text(), *(Text(line, "bold yellow") for line in advice)] if advice else []
