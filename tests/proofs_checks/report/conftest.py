import pytest

import exact
from proofs_checks import check


@pytest.fixture(scope="session")
def violated_report():
    """A coreset that stops reading after two rows, and so misses the long third one."""
    sound = exact.linf_coreset
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(exact, "linf_coreset", lambda A: sound(A.between(0, 2)))
        return check([[1, 0], [0, 1], [10**30, 1]], ["leverage.offline-sum", "coreset.sandwich"])


@pytest.fixture(scope="session")
def hostile_report(tmp_path_factory):
    path = tmp_path_factory.mktemp("names") / "<img src=x> $a_b$ {{7*7}} \\input{x} %é中\u202e.csv"
    long_name = "W" * 300
    path.write_text(f"</code><script>alert(1)</script>,{long_name}\n1,2\n3,5\n7,1\n", "utf-8")
    return check(path, ["leverage.sum", "coreset.distortion"])
