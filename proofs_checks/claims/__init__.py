"""One theorem a file, in a folder for each group. docs/internals/adding-a-claim.md shows how."""

from proofs_checks.base.clashes import require_twins

require_twins()
