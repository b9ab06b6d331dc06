"""A conjecture is a function of a `Case`. Here it is found, asked, and made a claim."""

import inspect
import sys
from collections.abc import Callable
from contextlib import redirect_stdout, suppress
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from proofs_checks.base.errors import InputError
from proofs_checks.base.user_code import describe_error, load_function, name_of
from proofs_checks.claims.common.claim import Claim
from proofs_checks.claims.common.finding import Finding, Verdict, not_applicable, undecided
from proofs_checks.claims.common.survey import survey
from proofs_checks.claims.own.case import Case, DoesNotApply
from proofs_checks.claims.own.quantity import ADVICE, RoundedFloat, Statement, Undecided, ln, sqrt
from proofs_checks.runs.run import Run

Conjecture = Callable[[Case], Any]

ON_TRUST = "a plain bool is taken on trust: if floats decided it, this proves nothing"
_IF_UNDECIDED = "check that both sides are defined, and give one some slack if they may be equal"
_RESTS_ON = "the conjecture's own code, and the results of the exact twin that it reads"
# The relation that is shown for each of a conjecture's. A strict one implies it.
_SHOWN = {"≤": "≤", "<": "≤", "≥": "≥", ">": "≥", "=": "="}


class OwnClaim(Claim):
    """Its id is the name that the user gave, so the start of it is no group of the paper's."""

    @property
    def group(self) -> str:
        return "own"


def headline(case: Case) -> Statement:
    """The paper's headline read literally, with the constant 1."""
    return case.distortion <= sqrt(case.d * ln(case.n))


def names_conjecture(name: str) -> bool:
    return name == "headline" or ":" in name or name.endswith(".py")


def conjecture_named(name: str) -> Conjecture:
    return headline if name == "headline" else load_function(name)


def ask(conjecture: Conjecture, run: Run) -> Statement | bool | None:
    with redirect_stdout(sys.stderr):
        said = conjecture(Case(run))
    if isinstance(said, bool | np.bool_):
        return bool(said)
    if said is not None and not isinstance(said, Statement):
        wanted = "a comparison, True, False or None"
        raise TypeError(f"a conjecture returns {wanted}, not a {type(said).__name__}")
    return said


def refusal(error: RoundedFloat) -> InputError:
    """Elsewhere the same float may come out short, pass for typed, and "refute" the conjecture."""
    return InputError(f"the conjecture is refused: {describe_error(error).partition(': ')[2]}")


def advice_on(error: BaseException) -> list[str]:
    foreign = isinstance(error, TypeError) and "Quantity" in str(error)
    return [f"math and numpy would round a quantity; {ADVICE}"] * foreign


def own_claim(given: str | Conjecture) -> Claim:
    """Its title is the first line of the docstring, and its statement the function's body."""
    conjecture = conjecture_named(given) if isinstance(given, str) else given
    name = given if isinstance(given, str) else name_of(given)
    if name.startswith("MODULE:"):
        name = getattr(conjecture, "__name__", "conjecture")
    title = (inspect.getdoc(conjecture) or "").partition("\n")[0] or "Your own conjecture."
    decide = partial(_decide, conjecture)
    return OwnClaim(name, title, "", "", _body(conjecture), "", "", False, decide, _RESTS_ON)


def unloaded(name: str) -> Claim:
    """Stands for a conjecture in a list of claims, where the user's code is not to run."""
    return OwnClaim(name, name, "", "", "", "", "", False, lambda _: undecided("it was not loaded"))


def _body(conjecture: Conjecture) -> str:
    with suppress(OSError, TypeError):
        source = inspect.getsource(conjecture)
        if source.count("return ") == 1:
            return " ".join(source.partition("return ")[2].split())
    return ""


def _decide(conjecture: Conjecture, run: Run) -> Finding:
    if survey(run).rank == 0:
        return not_applicable("a conjecture is not tried on the zero matrix")
    try:
        return _finding(ask(conjecture, run))
    except Undecided as error:
        return undecided(f"{error}; {_IF_UNDECIDED}")
    except DoesNotApply as error:
        return not_applicable(str(error))
    except RoundedFloat as error:
        raise refusal(error) from error
    except (Exception, SystemExit) as error:
        cause = "; ".join([describe_error(error), *advice_on(error)])
        raise InputError(f"the conjecture raised {cause}") from error


def _finding(said: Statement | bool | None) -> Finding:
    if said is None:
        return not_applicable("the conjecture returns None")
    if isinstance(said, bool):
        verdict = Verdict.TESTED if said else Verdict.VIOLATED
        return Finding(verdict, (), ON_TRUST, {} if said else {"returned": False})
    verdict = {True: Verdict.PROVED, False: Verdict.VIOLATED, None: Verdict.UNDECIDED}[said.holds]
    found = said.comparison
    sides = {"value": found.value_enclosure, "bound": found.bound_enclosure}
    witness = sides if said.holds is False else {}
    shown = replace(said, relation=_SHOWN.get(said.relation, "="))
    note = f"{said!r}; {_IF_UNDECIDED}" if said.holds is None else repr(said)
    # The table has no way to show ≠, or a strict comparison that fails by a tie.
    if said.relation == "≠" or shown.holds != said.holds:
        return Finding(verdict, (), note, witness)
    comparison = replace(shown.comparison, label=f"the left side {said.relation} the right side")
    return Finding(verdict, (comparison,), "" if said.holds else note, witness)
