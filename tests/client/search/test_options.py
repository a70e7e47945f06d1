from datetime import timedelta

import pytest
from lxml import etree

import sharepoint_ds as sp
from sharepoint_ds.testing import Cassette, Fault
from tests.client.canned import results, sent


def packets(fake, operation="QueryEx"):
    return [etree.fromstring(call["queryXml"])[0] for call in sent(fake, operation)]


def flags(packet):
    return {etree.QName(e).localname: e.text for e in packet if e.text in ("true", "false")}


def test_every_option_is_sent_even_at_its_default(fake, search):
    search("pump", limit=5)
    (packet,) = packets(fake)
    assert dict(packet.find(".//{*}QueryText").attrib) == {"language": "en-US", "type": "STRING"}
    assert [each.text for each in packet.find("{*}Range")] == ["1", "5"]
    assert flags(packet) == {
        "ImplicitAndBehavior": "true",
        "EnableStemming": "true",
        "TrimDuplicates": "false",
        "IgnoreAllNoiseQuery": "false",
        "IncludeRelevantResults": "true",
        "IncludeSpecialTermResults": "true",
        "IncludeHighConfidenceResults": "false",
    }


@pytest.mark.parametrize(
    "text", ['R&D <b> "a b"', "</QueryText><x/>", "&amp; ]]> \r\n", "Zoë 東京 🚲", " padded "]
)
def test_text_stays_text(fake, search, text):
    fake.inject(results([]))
    search(text, syntax="fql", language='x"<')
    element = packets(fake)[0].find(".//{*}QueryText")
    assert (element.text, element.get("language"), element.get("type")) == (text, 'x"<', "FQL")


def test_select_adds_work_id_once_and_names_match_in_any_case(fake, search):
    hit = search("pump", select=["title", "Size", "TITLE"], order_by="-Size", limit=1)[0]
    assert list(hit) == ["Title", "Size", "WorkId"]
    assert (hit.title, hit["SIZE"]) == ("Pump 23", 23)
    assert list(search("pump", select="workid")[0]) == ["WorkId"]


def test_order_by_several_properties(search):
    result = search("pump", order_by=["FileType", "-Size"], limit=8)
    assert [hit.Size for hit in result] == [21, 18, 15, 12, 9, 6, 3, 23]


def test_stemming_and_trimming(fake, search):
    fake.add_search_content("Copy", "Part 1")
    assert (len(search("pumps")), len(search("pumps", stemming=False))) == (23, 0)
    assert (len(search("part")), len(search("part", trim_duplicates=True))) == (24, 23)


def test_extended_properties_are_typed_and_raw(fake, search):
    fake.add_best_bet("the pump", "Help", "https://example.test/h", definition="<b>Moves</b> water")
    result = search("the pump", limit=2, page_size=1)
    assert (result.total_rows, result.is_total_rows_exact) == (23, True)
    assert (result.query_terms, result.ignored_noise_words) == (("pump",), ("the",))
    assert (result.keyword, result.definition) == ("the pump", "<b>Moves</b> water")
    assert result.elapsed_time == timedelta(milliseconds=16)
    assert [(bet.Title, bet.url) for bet in result.best_bets] == [
        ("Help", "https://example.test/h")
    ]
    assert result.dataset.extended.QueryTerms == "pump;"
    assert result.dataset.tables["RelevantResults"].rows == tuple(result)
    assert [flags(p)["IncludeSpecialTermResults"] for p in packets(fake)] == ["true", "false"]
    assert search("the pump", best_bets=False).best_bets == ()


def test_no_hits_keeps_the_spelling_suggestion(search):
    result = search("pumpp")
    assert (list(result), result.total_rows, result.spelling_suggestion) == ([], 0, "pump")
    assert repr(result) == "<SearchResult: 0 of 0 hits, did you mean 'pump'?>"
    assert result.to_pandas().shape == (0, 16)


def test_high_confidence(search):
    assert [row.Title for row in search("pump 7", high_confidence=True).high_confidence] == [
        "Pump 7"
    ]
    assert search("pump 7").high_confidence == ()


def test_a_refiners_token_narrows_the_next_search(search):
    refiners = search("pump", refiners="FileType").refiners
    assert {row.RefinementName: row.RefinementCount for row in refiners} == {"pdf": 16, "docx": 7}
    narrowed = search("pump", refinement_filters=[refiners[1].RefinementToken], page_size=2)
    assert [hit.Size for hit in narrowed] == [3, 6, 9, 12, 15, 18, 21]


def test_sql_gains_work_id(fake, search):
    fake.version = "14.0.0.7015"
    sql = "SELECT Size FROM SCOPE() WHERE CONTAINS('pump') ORDER BY Size DESC"
    assert [hit.Size for hit in search(sql, syntax="sql", limit=2)] == [23, 22]
    assert packets(fake)[0].findtext(".//{*}QueryText") == sql.replace("Size F", "Size, WorkId F")
    named = sql.replace("SELECT", "select workid,")
    assert list(search(named, syntax="sql", limit=1)[0]) == ["WorkId", "Size"]


def test_sql_on_a_later_farm_says_what_it_needs(search):
    with pytest.raises(sp.QueryError, match="SQL needs SharePoint 2007 or 2010"):
        search("SELECT Size FROM SCOPE() WHERE CONTAINS('pump')", syntax="sql")


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ({"text": " "}, "needs text"),
        ({"text": None}, "needs text"),
        ({"syntax": "kql"}, "syntax"),
        ({"language": ""}, "language"),
        ({"limit": -1}, "limit"),
        ({"limit": "5"}, "limit"),
        ({"start": 0}, "start"),
        ({"page_size": 0}, "page_size"),
        ({"select": [1]}, "select"),
        ({"select": ""}, "select"),
        ({"order_by": "-"}, "order_by"),
        ({"syntax": "sql", "select": "Title"}, "SELECT"),
    ],
)
def test_a_wrong_option_is_refused_before_any_call(fake, search, options, named):
    with pytest.raises(sp.QueryError, match=named):
        search(**{"text": "pump", **options})
    assert fake.calls == []


def test_a_misspelt_option_of_the_lazy_form(search):
    with pytest.raises(TypeError, match="Did you mean 'select'"):
        search.hits("pump", selct="Title")


def test_a_property_that_the_server_leaves_out_is_reported(fake, search):
    fake.inject(results([1]))
    with pytest.warns(sp.SharePointWarning, match="left 'Colour' out"):
        search("pump", select="Colour", limit=1)


def test_foundation_is_found_once_and_gets_only_what_it_knows(fake, search):
    fake.foundation = True
    assert len(search("pump")) == len(search.query("pump")) == 23
    assert search.status() == "ONLINE"
    assert [call.service for call in fake.calls] == ["search"] + ["spsearch"] * 5
    with pytest.raises(sp.QueryError, match=r"spsearch\.asmx"):
        search("pump", refinement_filters="x")
    with pytest.raises(sp.TransportError, match="only SharePoint Server"):
        search.metadata()


def test_the_caller_can_choose_the_endpoint(fake, search):
    search.using("spsearch")("pump", limit=1)
    assert [call.service for call in fake.calls] == ["spsearch"]
    fake.foundation = True
    with pytest.raises(sp.TransportError) as caught:
        search.using("search")("pump")
    assert caught.value.status == 404
    with pytest.raises(sp.QueryError, match="'fast'"):
        search.using("fast")


def test_only_a_missing_service_leads_to_the_other(fake, search):
    fake.inject(Fault.status(502), times=1)
    with pytest.raises(sp.TransportError):
        search("pump")
    assert [call.service for call in fake.calls] == ["search"]
    fake.missing_services = ["search", "spsearch"]
    with pytest.raises(sp.TransportError, match=r"neither search\.asmx nor spsearch\.asmx"):
        search("pump")


def test_a_recorded_fallback_replays(fake, tmp_path):
    fake.foundation = True
    with fake.connect(cassette=Cassette(tmp_path / "c", mode="record")) as site:
        recorded = [hit.Title for hit in site.search("pump")]
    fake.stop()
    with sp.Site(fake.url, cassette=Cassette(tmp_path / "c")) as site:
        assert [hit.Title for hit in site.search("pump")] == recorded


def test_metadata_and_suggestions(fake, search):
    metadata = search.metadata()
    size = metadata.properties["Size"]
    assert (size.type, size.retrievable, size.full_text_queryable) == ("System.Int64", True, False)
    assert [scope.name for scope in metadata.scopes] == ["All Sites"]
    fake.add_search_suggestions("pump seal", "bilge pump", "seal kit", "pumpkin")
    assert search.suggestions("pump", limit=2) == ("pump seal", "bilge pump")
    assert search.suggestions("pump seal", related=True) == ("bilge pump", "seal kit")
    assert search.suggestions("zzz") == ()


def test_metadata_with_the_columns_of_the_sdk_reference(fake, search):
    def rename(body):
        body = body.replace(b"FullTextQueryable", b"AllowInFullTextQuery")
        return body.replace(b"Retrievable", b"MultiValued").replace(b"Scopes", b"Others")

    fake.inject(Fault.rewrite(rename))
    metadata = search.metadata()
    title = metadata.properties["Title"]
    assert (title.retrievable, title.full_text_queryable, title.multi) == (None, True, True)
    assert list(metadata.scopes) == []


def test_a_set_of_names_is_sent_in_one_order_in_every_run(search):
    names = ["Author", "Path", "Rank", "Size", "Title", "Write"]
    assert list(search("pump", select=set(names))[0]) == [*names, "WorkId"]
