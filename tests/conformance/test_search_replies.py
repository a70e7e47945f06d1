"""Replies that real .NET wrote, the specification's example and reported bugs, over HTTP."""

import json
from datetime import UTC, datetime, timedelta
from decimal import Decimal

import pytest
from lxml import etree

import sharepoint_ds as sp
from sharepoint_ds.testing import FakeSite, Fault
from tests.client.canned import response, results, sent

SERVER = "http://microsoft.com/webservices/OfficeServer/QueryService"
GOLDEN = ["high-confidence", "multi-value", "no-hits", "refinement", "relevant", "special-terms"]


@pytest.fixture
def fake():
    with FakeSite() as site:
        yield site


def search_with(fake, reply):
    fake.inject(Fault.reply(reply))
    return fake.connect().search("bikes")


@pytest.mark.parametrize("name", ["spec-sharepoint", "spec-sharepoint-escaped"])
def test_cool_bikes(shared, fake, name):
    example = etree.parse(shared / "dotnet" / "golden" / f"{name}.xml").getroot()
    content = "".join(etree.tostring(part, encoding="unicode") for part in example)
    reply = response("QueryEx", f"<QueryExResult>{content}</QueryExResult>", SERVER)
    result = search_with(fake, reply)
    assert [hit.WorkId for hit in result] == [1321891, 26116233, 5522013]
    assert (result.total_rows, result.is_total_rows_exact) == (175, False)
    assert result.dataset.extended.QueryTerms == "Cool Bikes;"
    assert (result.query_terms, result.elapsed_time) == (("Cool Bikes",), timedelta(seconds=0.938))
    assert (result.spelling_suggestion, result.ignored_noise_words) == (None, ())
    assert sp.Highlight.of(result[1], "Title").text == "How to care for BB Ball Bearings"


@pytest.mark.parametrize("name", GOLDEN)
def test_results_match_what_dotnet_read(shared, fake, name):
    path = shared / "dotnet" / "golden" / f"search-{name}.xml"
    expected = json.loads(path.with_suffix(".json").read_text(encoding="utf-8"))
    result = search_with(fake, path)
    assert result.dataset.extended == expected["dataset"]["extended_properties"]
    assert result.total_rows == int(expected["tables"][0]["extended_properties"]["TotalRows"])
    found = {
        "RelevantResults": result,
        "SpecialTermResults": result.best_bets,
        "HighConfidenceResults": result.high_confidence,
        "RefinementResults": result.refiners,
    }
    for table in expected["tables"]:
        for row, cells in zip(found.pop(table["name"]), table["rows"], strict=True):
            assert list(row) == [column["name"] for column in table["columns"]]
            for column, text in zip(table["columns"], cells["current"], strict=True):
                value = row[column["name"].upper()]
                if text is None or column["type"] in ("System.String", "System.Int64"):
                    assert (None if value is None else str(value)) == text
    assert not any(found.values())


def test_values_of_every_type(shared, fake):
    result = search_with(fake, shared / "dotnet" / "golden" / "search-multi-value.xml")
    assert [hit.Author for hit in result] == [("Kim", "Gus & Sam"), ("Kim",), (), None]
    assert list(result[0].values())[3:] == [True, 4.5, Decimal("19.90"), b"\x01\x02\x03"]
    assert (result.stalled, result.repeats_dropped) == (False, 0)


def test_no_hits(shared, fake):
    result = search_with(fake, shared / "dotnet" / "golden" / "search-no-hits.xml")
    assert (len(result), result.spelling_suggestion, len(fake.calls)) == (0, "bikes", 1)


def test_highlights_with_their_own_entities(shared, fake):
    hit = search_with(fake, shared / "dotnet" / "golden" / "search-relevant.xml")[1]
    assert sp.Highlight.of(hit, "Title") == sp.Highlight("Gravel & road bikes 1", ((14, 19),))


def test_report_search_diffgram(shared, fake):
    result = search_with(fake, shared / "reports" / "search-diffgram" / "response.xml")
    first, second = result
    assert (result.total_rows, result.is_total_rows_exact) == (57, False)
    assert result.query_terms == ("pump",)
    assert (first.WorkId, first.Size, first.IsDocument) == (101, 20480, True)
    assert (first.Write, first["Cost Centre"]) == (datetime(2023, 7, 1, 8, tzinfo=UTC), "007")
    assert sp.Highlight.of(first) == sp.Highlight("The pump seal…", ((4, 8),))
    assert [name for name in second if second[name] is not None] == ["WorkId", "Title"]


def test_report_search_pages_overlap(shared, fake):
    for name in ("response.xml", "response-2.xml"):
        fake.inject(Fault.reply(shared / "reports" / "search-pages-overlap" / name), times=1)
    fake.inject(results([]))
    result = fake.connect().search("pump", limit=None, page_size=2)
    assert ([hit.WorkId for hit in result], result.repeats_dropped) == ([1, 2, 3], 1)
    packets = [etree.fromstring(call["queryXml"]) for call in sent(fake, "QueryEx")]
    assert [packet.findtext(".//{*}StartAt") for packet in packets] == ["1", "3", "5"]


@pytest.mark.slow
def test_dotnet_reads_the_fakes_reply_as_we_do(fake, oracle, tmp_path):
    fake.add_search_content("Pump <1>", "R&D", Author=["Ann", "Li"], **{"Cost Centre": "007"})
    path = tmp_path / "reply.xml"
    fake.inject(Fault.rewrite(lambda body: path.write_bytes(body) and body), times=1)
    select = ["Title", "Author", "Cost Centre", "IsDocument", "WorkId"]
    result = fake.connect().search("pump", select=select, refiners="Author")
    hits, _, refiners = json.loads(oracle("dump", path))["tables"]
    assert [column["name"] for column in hits["columns"]] == list(result[0]) == select
    assert hits["rows"][0]["current"] == ["Pump <1>", ["Ann", "Li"], "007", "true", "1001"]
    assert list(result[0].values()) == ["Pump <1>", ("Ann", "Li"), "007", True, 1001]
    assert len(refiners["rows"]) == len(result.refiners) == 2
