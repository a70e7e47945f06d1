from datetime import datetime

import pytest

import sharepoint_ds as sp
from sharepoint_ds.testing import FakeSite


@pytest.fixture(scope="module")
def search():
    with FakeSite() as fake:
        add = fake.add_search_content
        add("A", "red pump seal", Author="Ann Roe", Size=5, Write=datetime(2024, 1, 1))
        add("B", "seal of the pump", Author=["Li", "Ann Lee"], Size=50)
        add("C", "red pumpkin", Colour="dark red", IsDocument=False)
        yield fake.connect().search


@pytest.mark.parametrize(
    ("text", "titles"),
    [
        ("pump", "AB"),
        ("PUMP red", "A"),
        ("pump*", "ABC"),
        ('"pump seal"', "A"),
        ("seal -red", "B"),
        ("pumpkin OR seal AND red", "AC"),
        ("red NOT (seal OR bolt)", "C"),
        ("author:ann", "AB"),
        ('Author="ann roe"', "A"),
        ("size>5 pump", "B"),
        ("write<2024-02-01", "A"),
        ("colour:dark", "C"),
        ("isdocument:false", "C"),
        ("red:pump", "A"),
        ('* scope:"All Sites"', "ABC"),
    ],
)
def test_keywords(search, text, titles):
    assert "".join(hit.Title for hit in search(text, order_by="Title")) == titles


@pytest.mark.parametrize("text", ['"pump', "pump)", "pump AND", "OR pump", "size>big", "(" * 999])
def test_malformed_keywords(search, text):
    with pytest.raises(sp.QueryError, match="malformed"):
        search(text)


@pytest.mark.parametrize(
    "options",
    [
        {"text": "red NEAR pump"},
        {"text": "and(red, pump)", "syntax": "fql"},
        {"text": "red", "refinement_filters": "size:range(1, 2)"},
    ],
)
def test_what_it_does_not_implement_is_a_fault(search, options):
    with pytest.raises(sp.ServerError, match="FakeSite does not implement"):
        search(**options)


def test_the_index_follows_items_files_and_rights():
    with FakeSite() as fake:
        notes = fake.add_list("Notes", columns={"Body": "Note"}, rows=[{"Body": "<p>valve</p>"}])
        fake.add_list("Secret", rows=[{"Title": "valve"}], hidden=True)
        files = fake.add_web("sub").add_library("Files", files={"a b.txt": "valve"})
        search = fake.connect().search

        def paths():
            return [hit.Path.removeprefix(fake.url) for hit in search("valve")]

        assert paths() == ["/Lists/Notes/DispForm.aspx?ID=1", "/sub/Files/a b.txt"]
        notes.update(1, {"Body": "tap"})
        assert paths() == ["/sub/Files/a b.txt"]
        fake.deny(files)
        assert paths() == []


@pytest.mark.parametrize("properties", [{"Size": "5"}, {"Author": [1]}, {"Tags": {"a"}}])
def test_a_property_of_the_wrong_type(properties):
    with pytest.raises(TypeError, match=next(iter(properties))):
        FakeSite().add_search_content("A", **properties)


@pytest.mark.parametrize("text", ["size:1..100", "write=today"])
def test_a_range_is_not_called_malformed(fake, text):
    with pytest.raises(sp.ServerError, match="does not implement ranges"):
        fake.connect().search(text)
