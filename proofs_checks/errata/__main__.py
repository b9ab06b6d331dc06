"""Print docs/reference/errata.md."""

import sys

from proofs_checks.errata.catalogue import ERRATA
from proofs_checks.errata.views import Checked, as_page

if __name__ == "__main__":
    sys.stdout.buffer.write(as_page([Checked.of(each) for each in ERRATA.values()]).encode())
