"""All errata and remarks, in the order of the claims' groups."""

from proofs_checks.base.errors import unknown
from proofs_checks.errata import coreset, geometry, leverage, lewis, lower_bound, lp
from proofs_checks.errata.entry import Erratum

ERRATA: dict[str, Erratum] = {
    erratum.id: erratum
    for part in (leverage, coreset, geometry, lp, lewis, lower_bound)
    for erratum in part.ERRATA
}


def erratum_named(name: str) -> Erratum:
    if name not in ERRATA:
        raise unknown("erratum", name, list(ERRATA), "`twinbound errata` lists them.")
    return ERRATA[name]
