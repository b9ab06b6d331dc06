"""The coreset in batches, for sparse input.

Woodruff and Yasuda, "Nearly Input Sparsity Time". A batch is screened against the rows kept
before it, with one sparse product, and only the survivors are made dense and decided in turn.

The section scores a row against its own batch as well. That is not done here: three equal rows
in one batch would each score 1/3, and none would be kept.
"""

from exact.core.rows import MatrixLike, batches
from exact.coreset import Coreset, LinfCoreset


def batched_linf_coreset(A: MatrixLike, batch_size: int = 4096) -> Coreset:
    """The rows that `linf_coreset` keeps, in O(nnz(A)·d) time plus the cost of the keeps."""
    columns, parts = batches(A, batch_size)
    coreset = LinfCoreset(columns)
    for batch in parts:
        coreset._take(batch)
    return coreset.result()
