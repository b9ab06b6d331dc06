from xml.etree import ElementTree

import matplotlib as mpl

from proofs_checks.report.figures import label, panels, styled, svg_text


def drawn(heights):
    with styled():
        figure, [axes] = panels()
        axes.plot(heights, "o-", label="measured")
        label(axes, "a <title>", "rows", "height")
    return svg_text(figure)


def test_the_same_data_gives_the_same_text_whatever_the_user_has_set():
    first = drawn([1, 3, 2])
    with mpl.rc_context({"font.size": 30, "svg.fonttype": "path"}):
        assert drawn([1, 3, 2]) == first != drawn([1, 3, 3])
        assert mpl.rcParams["font.size"] == 30
    words = {text.strip() for text in ElementTree.fromstring(first).itertext()}
    assert {"a <title>", "rows", "height", "measured"} <= words
