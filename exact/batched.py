"""The coreset in batches, for sparse input.

Woodruff and Yasuda, "Nearly Input Sparsity Time". A batch is screened against the rows kept
before it, with one sparse product, and only the survivors are made dense and decided in turn.

The section scores a row against its own batch as well. That is not done here: three equal rows
in one batch would each score 1/3, and none would be kept.
"""

from exact.core.rows import MatrixLike, batches
from exact.coreset import Coreset, LinfCoreset


def batched_linf_coreset(A: MatrixLike, batch_size: int = 4096) -> Coreset:
    """The rows that `linf_coreset` keeps, with its guarantee, found a batch at a time.

    A scipy sparse matrix stays sparse, and takes O(nnz(A)·d) time plus the cost of the kept rows.

    Args:
        A: The matrix, sparse or in any other form. It is read once.
        batch_size: The most rows that are screened at once. It changes no decision.

    Returns:
        A `Coreset`, with `indices`, `rows`, `exact_rows` and `query(x)`.

    Example:
        >>> import exact, scipy.sparse
        >>> A = scipy.sparse.csr_array([[2, 0], [0, 2], [1, 1], [0, 3]])
        >>> exact.batched_linf_coreset(A, batch_size=2).indices
        [0, 1, 3]
    """
    columns, parts = batches(A, batch_size)
    coreset = LinfCoreset(columns)
    coreset._take(parts)
    return coreset.result()
