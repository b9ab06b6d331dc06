"""The account of `lp_work`. A unit is roughly a thousand float32 multiplications."""

# Even a tiny linear program costs about as much as this.
LEAST_PROGRAM = 100_000


class OutOfWork(Exception):
    """A task was refused, because the work is spent or plainly would not suffice."""


class Work:
    """A task may begin while any work is left, so the limit is passed by one task at most."""

    def __init__(self, limit: float, kept: int, rank: int, rows: int) -> None:
        """`rows` is a number of rows that the stream is known to have."""
        self._limit, self._rows = limit, rows
        self._left, self._swept = limit, 0.0
        self.program = max(kept * rank**2 / 8, LEAST_PROGRAM)
        # One row's step of descent: two products, and some passes over its weights.
        self.step = kept * (rank + 40) / 500

    @property
    def spent(self) -> bool:
        return self._left <= 0

    def begin(self, cost: float = 0) -> None:
        if self.spent:
            raise OutOfWork
        self._left -= cost

    def charge(self, cost: float) -> None:
        self._left -= cost

    def keep_pace(self, steps: int, row: int) -> None:
        """Note steps on the rows up to `row`, and stop early if the rest would take too many."""
        self._swept += steps * self.step
        forecast = self._swept * self._rows / (row + 1)
        if self._swept > self._limit / 32 and forecast > 2 * self._limit:
            self._left = 0
