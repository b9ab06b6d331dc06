"""Finds every claim: each is the `decide` of one module in its group's folder."""

import importlib
import pkgutil
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from proofs_checks.base.errors import unknown
from proofs_checks.claims.common.claim import Claim

GROUPS = ("leverage", "coreset", "spectral", "geometry", "lp", "lewis", "regression", "lower-bound")
DEFAULT_GROUPS = ("leverage", "coreset")


@cache
def claims_of(group: str) -> tuple[Claim, ...]:
    """The group's claims, its headline first."""
    folder = group.replace("-", "_")
    path = Path(__file__).parents[1] / folder
    names = [module.name for module in pkgutil.iter_modules([str(path)])]
    modules = [importlib.import_module(f"proofs_checks.claims.{folder}.{name}") for name in names]
    found = {getattr(module, "decide", None) for module in modules}
    claims = [each for each in found if isinstance(each, Claim)]
    return tuple(sorted(claims, key=lambda each: (not each.headline, each.id)))


def all_claims() -> list[Claim]:
    return [each for group in GROUPS for each in claims_of(group)]


def select(names: Iterable[str]) -> list[Claim]:
    """The claims with these ids or in these groups, or "all", each once, in the order asked for."""
    chosen: dict[str, Claim] = {}
    for name in names:
        group = name.partition(".")[0]
        matches = [c for c in claims_of(group) if name in (c.id, group)] if group in GROUPS else []
        matches = all_claims() if name == "all" else matches
        if not matches:
            known = [*GROUPS, *(each.id for each in all_claims())]
            raise unknown("claim or group", name, known, "`twinbound claims` lists them.")
        chosen |= {each.id: each for each in matches}
    return list(chosen.values())
