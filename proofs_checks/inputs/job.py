"""One reading of one input: its errors, its notes and its limits."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field

from proofs_checks.base.errors import InputError
from proofs_checks.base.safe_text import printable
from proofs_checks.inputs.options import ReadOptions

MEGABYTE = 2**20

# An input may be this much wider than the limit, when only a part of it becomes the columns.
_SPARE_WIDTH = 100
# Real data seldom packs a hundredfold, so a file that does is stopped after a share of the limit.
_TIGHT_PACKING, _TIGHT_SHARE = 100, 8


@dataclass
class Job:
    name: str
    options: ReadOptions
    notes: list[str] = field(default_factory=list)
    stored_bytes: int = 0
    # What a decoder needs until the reading ends, since its entries are parsed after it returns.
    held: ExitStack = field(default_factory=ExitStack)
    # Given the place of an error, what the decoder has to add to its message.
    advice: Callable[[str], str] | None = None

    def error(self, cause: str, place: str = "") -> InputError:
        cause += self.advice(place) if self.advice else ""
        return InputError(printable(f"{self.name}{', ' if place else ''}{place}: {cause}"))

    def note(self, text: str) -> None:
        if printable(text) not in self.notes:
            self.notes.append(printable(text))

    def past(self, limit: str, what: str, place: str = "") -> InputError:
        return self.error(past_limit(self.options, limit, what), place)

    def check_shape(self, rows: int, columns: int, place: str = "") -> None:
        """Refuse a stored shape, before anything of that size is made."""
        if rows * columns > self.options.max_entries:
            raise self.past("max_entries", f"a shape of {rows:,} × {columns:,}", place)
        narrowed = self.options.transpose or self.options.columns or self.options.drop
        if columns > self.options.max_columns * (_SPARE_WIDTH if narrowed else 1):
            raise self.past("max_columns", f"a width of {columns:,} columns", place)

    def check_unpacked(self, size: int) -> None:
        limit = self.options.max_unpacked_mb * MEGABYTE
        if size > limit:
            raise self.past("max_unpacked_mb", "the unpacked size in megabytes")
        if size > max(limit // _TIGHT_SHARE, _TIGHT_PACKING * self.stored_bytes):
            what = f"it unpacks to over {_TIGHT_PACKING} times its size, and to more than"
            share = f"{limit // _TIGHT_SHARE / MEGABYTE:g} MB, 1/{_TIGHT_SHARE} of the limit"
            raise self.error(f"{what} {share}; --max-unpacked-mb raises it")

    def check_loaded(self, size: int, what: str, place: str = "") -> None:
        if size > self.options.max_loaded_mb * MEGABYTE:
            raise self.past("max_loaded_mb", f"the memory for {what}, in megabytes,", place)

    def choose(self, names: Sequence[str], option: str) -> str:
        """The sheet or array that the option of that name asks for, or else the only one."""
        wanted: str | None = getattr(self.options, option)
        if not names:
            raise self.error(f"there is no {option} that holds numbers")
        if wanted is None and len(names) > 1:
            cause = f"there are {len(names)} {option}s: {listed(names, 40)}"
            raise self.error(f"{cause}; choose one with --{option}")
        if wanted is None:
            return names[0]
        if wanted not in names:
            raise self.error(f"--{option} {shown(wanted)} is not among {listed(names, 40)}")
        self.note(f"read the {option} {shown(wanted)}")
        return wanted

    @contextmanager
    def decoding(self, what: str) -> Iterator[None]:
        """Around a library's parser, which may raise anything on a damaged file."""
        try:
            yield
        except InputError:
            raise
        except Exception as error:
            detail = str(error)[:200] or type(error).__name__
            raise self.error(f"this is not a readable {what} ({detail})") from None


def past_limit(options: ReadOptions, limit: str, what: str) -> str:
    flag = "--" + limit.replace("_", "-")
    return f"{what} is past the limit of {getattr(options, limit):,}; {flag} raises it"


def shown(text: str) -> str:
    """A user's text in quotes, cut short and with its control characters spelled out."""
    return repr(text[:40] + "…" * (len(text) > 40))


def listed(names: Iterable[str], most: int = 12) -> str:
    every = list(names)
    rest = f" and {len(every) - most:,} more" if len(every) > most else ""
    return ", ".join(map(shown, every[:most])) + rest


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
