"""`make proofs`: compiles the proofs afresh, audits them, and compares them with the exact twin."""

import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from proofs_checks.formal import against_twin, audit, coq


def check(sources: Path, folder: Path) -> None:
    modules = coq.build(sources, folder)
    _say(f"Coq compiled {len(modules)} files.")
    with ThreadPoolExecutor(coq.PROCESSES) as pool:
        audited = pool.submit(audit.axioms_used, folder, modules)
        rechecked = pool.submit(audit.recheck, folder, modules)
        compared = pool.submit(against_twin.compare, folder)
    axioms = "".join(f"\n    {name}" for name in audited.result())
    _say(f"All {len(audit.statements(folder))} statements are proved, from these axioms:{axioms}")
    rechecked.result()
    _say("coqchk rechecked every file, and found nothing admitted.")
    compared.result()
    count = len(against_twin.SEEDS)
    _say(f"On {count} seeded matrices, the exact twin gives Coq's scores and kept rows.")


def main() -> int:
    if advice := coq.missing():
        print(advice, file=sys.stderr)
        return 2
    print("Compiling the proofs, which takes a minute or two.", file=sys.stderr)
    try:
        with tempfile.TemporaryDirectory(prefix="twinbound-proofs-") as folder:
            check(coq.SOURCES, Path(folder))
    except coq.ProofError as error:
        print(error, file=sys.stderr)
        return 1
    return 0


def _say(line: str) -> None:
    print(line, flush=True)


if __name__ == "__main__":
    sys.exit(main())
