"""Every mutant of the kernel must fail a test of its own file, or be listed as harmless."""

import gc
import sys
import time
from collections import Counter
from pathlib import Path

import pytest
from _pytest.runner import runtestprotocol
from hypothesis import Phase, settings

from tests.faults.forks import forked
from tests.faults.mutants import ROOT, mutants

KERNEL = ROOT / "proofs_checks" / "kernel"
HARMLESS = Path(__file__).with_name("harmless.txt")


def harmless():
    lines = HARMLESS.read_text(encoding="utf-8").splitlines()
    return {line.strip() for line in lines if line.startswith("    ")}


def _tests_of(path):
    return ROOT / "tests" / "proofs_checks" / "kernel" / f"test_{path.name}"


def _install(path, source):
    """Runs the mutant in its module, and rebinds the names that others imported from there."""
    module = sys.modules[f"proofs_checks.kernel.{path.stem}"]
    before = dict(vars(module))
    exec(compile(source, str(path), "exec"), vars(module))
    for name, other in list(sys.modules.items()):
        if name.startswith(("proofs_checks.kernel.", "tests.proofs_checks.kernel.")):
            for key, value in before.items():
                if not key.startswith("__") and vars(other).get(key) is value:
                    setattr(other, key, getattr(module, key))


def _failure(items):
    for item, following in zip(items, [*items[1:], None], strict=True):
        if any(report.failed for report in runtestprotocol(item, False, following)):
            return item.nodeid
    return ""


class Session:
    """A pytest plugin. The tests are collected once, and each mutant meets them in a fork."""

    def __init__(self, chosen):
        self.chosen, self.survivors = chosen, []

    def pytest_collection(self):
        settings.register_profile("faults", settings(), phases=[Phase.explicit, Phase.generate])
        settings.load_profile("faults")

    def pytest_runtestloop(self, session):
        seconds, kills = {}, Counter()
        for item in session.items:
            start = time.process_time()
            if _failure([item]):
                pytest.exit(f"{item.nodeid} fails without a mutant", 1)
            seconds[item] = time.process_time() - start
        gc.freeze()  # or each fork's collector would copy all of memory

        def trial(path, source, key=None):
            """The test that fails, "" if none does, or None if the fork does not answer."""
            items = [item for item in session.items if item.path == _tests_of(path)]
            items.sort(key=lambda item: (-kills[key, item.nodeid], seconds[item]))
            limit = 1 + 2 * sum(map(seconds.get, items))
            return forked(lambda: _install(path, source) or _failure(items), limit)

        for path in {mutant.path for mutant in self.chosen}:
            if trial(path, path.read_text(encoding="utf-8")) != "":
                pytest.exit(f"{path.name} fails in a fork even unchanged", 1)
        for mutant in self.chosen:
            killer = trial(mutant.path, mutant.source(), key := (mutant.path, mutant.function))
            kills[key, killer] += 1
            if killer == "":
                self.survivors.append(mutant.name())
                if mutant.name() not in harmless():
                    print(f"SURVIVES {mutant.name()}", flush=True)
        return True


def run(only):
    """`only` names files and functions, such as "online" or "online.each". Empty, it means all."""
    paths = sorted(KERNEL.glob("[!_]*.py"))
    paths = [p for p in paths if not only or any(name.split(".")[0] == p.stem for name in only)]
    chosen = [mutant for path in paths for mutant in mutants(path)]
    names = [{m.path.stem, f"{m.path.stem}.{m.function}"} for m in chosen]
    session = Session(
        [m for m, own in zip(chosen, names, strict=True) if not only or own & {*only}]
    )
    options = ["-qs", "--tb=no", "--no-summary", "-p", "no:cacheprovider"]
    if pytest.main([*options, *(str(_tests_of(path)) for path in paths)], [session]) != 0:
        return False
    unlisted = [name for name in session.survivors if name not in harmless()]
    stale = [] if only else sorted(harmless().difference(session.survivors))
    for name in stale:
        print(f"LISTED, BUT NO SURVIVOR {name}")
    total, alive = len(session.chosen), len(session.survivors)
    print(f"kernel: {total} mutants, {total - alive} killed, {alive - len(unlisted)} harmless")
    return not unlisted
