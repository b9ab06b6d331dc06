"""The coreset in batches, for sparse input.

Woodruff and Yasuda, "Nearly Input Sparsity Time". A batch is screened against the rows kept
before it, with one sparse product, and only the survivors are made dense and decided in turn.
"""

from numeric.core.factor import TOLERANCE
from numeric.core.rows import MatrixLike, batches
from numeric.coreset import Coreset, LinfCoreset


def batched_linf_coreset(
    A: MatrixLike, batch_size: int = 4096, *, tolerance: float = TOLERANCE
) -> Coreset:
    """The rows that `linf_coreset` keeps, in O(nnz(A)·d) time plus the cost of the keeps.

    Args:
        A: The matrix. The batches of a scipy sparse matrix stay sparse.
        batch_size: The most rows that are screened at once. It does not change the result, except
            through rounding.
        tolerance: The rank tolerance, as in `rank`.

    Returns:
        A `Coreset`, with the kept `indices` and `rows`.

    Example:
        >>> import numeric
        >>> numeric.batched_linf_coreset([[1, 0], [0, 1], [0.5, 0.5], [2, 0]], 2).indices
        [0, 1, 3]
    """
    columns, parts = batches(A, batch_size)
    coreset = LinfCoreset(columns, tolerance=tolerance)
    for batch in parts:
        coreset._take(batch)
    return coreset.result()
