import html
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import sharepoint_ds as sp
from sharepoint_ds import Highlight


@pytest.mark.parametrize(
    ("markup", "text", "matches"),
    [
        ("The <c0>pump</c0> seal<ddd/>", "The pump seal…", ["pump"]),
        ("<c0>a</c0><c12>b</c12> <ddd />", "ab …", ["a", "b"]),
        ("<ddd></ddd><c0/>x", "…x", []),
        ('<c0 xmlns="">R&amp;D</c0> &quot;&#233;&#x1F;', 'R&D "é\x1f', ["R&D"]),
        ("&lt;c0&gt;x&amp;lt;", "<c0>x&lt;", []),
        ("1 < 2 & ?a&copy=1 &nope; &#9999999;", "1 < 2 & ?a&copy=1 &nope; &#9999999;", []),
        ("</c0>cut <c0>sho", "cut sho", ["sho"]),
    ],
)
def test_markup(markup, text, matches):
    highlight = Highlight.parse(markup)
    assert str(highlight) == highlight.text == text
    assert [text[start:end] for start, end in highlight.spans] == matches


def test_html_has_no_tag_but_mark():
    highlight = Highlight.parse("<script>'</script> <c0>&lt;img&gt;</c0>")
    assert highlight.html == "&lt;script&gt;&#x27;&lt;/script&gt; <mark>&lt;img&gt;</mark>"


def test_the_parts_of_a_hit(fake, search):
    fake.add_search_content("Seals & <rings>", "Fit the seal.", Path="https://example.test/seal")
    hit = search("seal")[0]
    assert Highlight.of(hit).html == "Fit the <mark>seal</mark>."
    assert Highlight.of(hit, "Title") == Highlight("Seals & <rings>", ((0, 5),))
    assert Highlight.of(hit, "Url").spans == ((21, 25),)
    plain = search("seal", select="Title")[0]
    assert (Highlight.of(plain, "Title").text, Highlight.of(plain).text) == ("Seals & <rings>", "")
    with pytest.raises(sp.QueryError, match="'Body'"):
        Highlight.of(hit, "Body")


PIECES = ["<c0>", "</c0>", "<c1", "<ddd/>", "<", ">", "/", "&", "&#", "&amp;", ";", "x", "0", " "]


@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=3)).map("".join))
def test_any_markup_gives_ordered_spans_and_safe_html(markup):
    highlight = Highlight.parse(markup)
    edges = [0, *(edge for span in highlight.spans for edge in span), len(highlight.text)]
    assert edges == sorted(edges)
    assert re.sub("</?mark>", "", highlight.html) == html.escape(highlight.text)
