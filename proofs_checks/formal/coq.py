"""Runs Coq's programs on a folder of proofs."""

import re
import shutil
import subprocess
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

SOURCES = Path(__file__).parent
PACKAGES = (
    "coq",
    "libcoq-mathcomp-algebra",
    "libcoq-mathcomp-algebra-tactics",
    "libcoq-mathcomp-analysis",
)
LIBRARY = "Twinbound"
# Each Coq process takes up to 1 GB, and few files can be compiled side by side.
PROCESSES = 3
# Loading MathComp prints these two warnings by the dozen.
_QUIET = ("-q", "-w", "-notation-overridden,-ambiguous-paths")


class ProofError(Exception):
    """The proofs could not be checked, or failed a check."""


def missing() -> str | None:
    """What to install, if Coq or a library that the proofs load is not there."""
    if all(map(shutil.which, ("coqc", "coqchk", "coqdep"))):
        # coqdep looks wherever Coq would, and warns of each library that it cannot find.
        found = _start(SOURCES, "coqdep", "proofs/Arithmetic.v")
        if found.returncode == 0 and "mathcomp" not in found.stderr:
            return None
    return (
        "The proofs need Coq 8.16 and MathComp 1.15. On Debian 12, install them with\n"
        f"    apt-get install {' '.join(PACKAGES)}"
    )


def run(folder: Path, program: str, *arguments: str) -> str:
    """All that the program prints."""
    found = _start(folder, program, *arguments)
    if found.returncode:
        raise ProofError(f"{program} {' '.join(arguments)} failed:\n{found.stdout}{found.stderr}")
    return found.stdout + found.stderr


def compile_file(folder: Path, name: str) -> str:
    return run(folder, "coqc", *_QUIET, "-noglob", name)


def compile_text(folder: Path, name: str, text: str) -> str:
    (folder / name).write_text(text, encoding="utf-8")
    return compile_file(folder, name)


def build(sources: Path, folder: Path) -> list[str]:
    """Compiles a copy of every .v file in the empty `folder`, and gives the modules' names."""
    names = sorted(path.relative_to(sources) for path in sources.rglob("*.v"))
    for name in names:
        (folder / name).parent.mkdir(exist_ok=True)
        shutil.copyfile(sources / name, folder / name)
    jobs: dict[str, Future[str]] = {}
    with ThreadPoolExecutor(PROCESSES) as pool:
        for file in run(folder, "coqdep", "-sort", *map(str, names)).split():
            loaded = {Path(v) for v in re.findall(r"(\S+\.v)o\s", run(folder, "coqdep", file))}
            before = [job for other, job in jobs.items() if Path(other) in loaded]
            jobs[file] = pool.submit(_compile_after, before, folder, file)
    for job in jobs.values():
        job.result()
    return [".".join((LIBRARY, *name.with_suffix("").parts)) for name in names]


def _compile_after(before: list[Future[str]], folder: Path, name: str) -> str:
    for job in before:
        job.result()
    return compile_file(folder, name)


def _start(folder: Path, program: str, *arguments: str) -> subprocess.CompletedProcess[str]:
    command = [program, "-Q", ".", LIBRARY, *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", check=False)
