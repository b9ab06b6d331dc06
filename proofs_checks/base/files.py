"""Writing a file so that a reader, or a crash, sees the old content or the new, never a part."""

import errno
import os
import secrets
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from proofs_checks.base.errors import InputError

_DRAFTS = ".twinbound-{}.part"


def write_atomically(path: str | os.PathLike[str], content: str | bytes) -> None:
    data = content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
    with _writing(path):
        if _is_special(path):
            Path(path).write_bytes(data)  # a pipe or a device must not be replaced by a file
            return
        target = Path(os.path.realpath(path))
        with _draft(target.parent, data) as draft:
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            draft.replace(target)


def make_folder(path: Path) -> None:
    with _writing(path, "made"):
        path.mkdir(parents=True, exist_ok=True)


def try_file(path: str | os.PathLike[str]) -> None:
    """Raises now what `write_atomically` would raise after the work. It changes nothing."""
    with _writing(path):
        target = Path(os.path.realpath(path))
        with suppress(FileNotFoundError):
            if stat.S_ISDIR(target.stat().st_mode):
                raise OSError(errno.EISDIR, "it is a folder")
        if not _is_special(path):
            with _draft(target.parent, b"\n"):
                pass
        elif not os.access(path, os.W_OK):
            raise OSError(errno.EACCES, os.strerror(errno.EACCES))


def try_folder(path: str | os.PathLike[str]) -> None:
    """Like `try_file`, for a folder that is made, with its parents, when it is first needed."""
    with _writing(path, "used as a folder"):
        target = Path(os.path.realpath(path))
        nearest = next(each for each in (target, *target.parents) if each.exists())
        with _draft(nearest, b"\n"):
            pass


@contextmanager
def _writing(path: str | os.PathLike[str], use: str = "written") -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: cannot be {use}: {error.strerror}") from None


def _is_special(path: str | os.PathLike[str]) -> bool:
    return os.path.exists(path) and not os.path.isfile(path)


@contextmanager
def _draft(folder: Path, data: bytes) -> Iterator[Path]:
    """A new file that holds `data`, and is locked so that no other run takes it for a stale one."""
    for stale in folder.glob(_DRAFTS.format("[0-9a-f]" * 12)):
        with suppress(OSError):
            if stale.is_file():
                with _locked(stale, os.O_RDONLY):
                    stale.unlink()
    while True:
        draft = folder / _DRAFTS.format(secrets.token_hex(6))
        try:
            with _locked(draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL):
                # Another run may have removed it in the instant before the lock.
                if not draft.exists():
                    continue
                with draft.open("wb") as file:
                    file.write(data)
                    file.flush()
                    os.fsync(file.fileno())
                yield draft
                return
        finally:
            with suppress(OSError):
                draft.unlink()


@contextmanager
def _locked(path: Path, mode: int) -> Iterator[None]:
    """The lock dies with its process. To lock a file that exists already raises if it is in use."""
    descriptor, new = os.open(path, mode, 0o666), bool(mode & os.O_CREAT)
    if sys.platform == "win32":  # which by itself refuses to remove a file that is being written
        os.close(descriptor)
        yield
        return
    import fcntl

    try:
        # Where the file system has no locks, drafts are still written, and none is removed.
        with suppress(*[OSError] * new):
            fcntl.flock(descriptor, fcntl.LOCK_EX | (0 if new else fcntl.LOCK_NB))
        yield
    finally:
        os.close(descriptor)
