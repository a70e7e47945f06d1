from datetime import datetime, timedelta, timezone

import pytest

import sharepoint_ds as sp
from sharepoint_ds.testing import Fault
from tests.client.canned import answer_query, results


@pytest.fixture(params=["QueryEx", "Query"])
def run(request, search):
    return search if request.param == "QueryEx" else search.query


def packet(documents):
    return (
        '<ResponsePacket xmlns="urn:Microsoft.Search.Response"><Response><Range>'
        f"<TotalAvailable>240</TotalAvailable><Results>{documents}</Results></Range>"
        "<Status>SUCCESS</Status></Response></ResponsePacket>"
    )


def document(**cells):
    properties = "".join(
        f"<Property><Name>{name}</Name><Type>{kind}</Type>{value}</Property>"
        for name, (kind, value) in cells.items()
    )
    return f"<Document><Properties>{properties}</Properties></Document>"


@pytest.mark.parametrize(
    ("status", "kind"),
    [
        ("ERROR_ALL_NOISE", sp.QueryError),
        ("ERROR_NO_QUERY", sp.QueryError),
        ("ERROR_BAD_QUERY", sp.QueryError),
        ("ERROR_BAD_PROPERTY", sp.QueryError),
        ("ERROR_BAD_SCOPE", sp.QueryError),
        ("ERROR_BAD_REQUEST", sp.QueryError),
        ("ERROR_NO_AUTHORIZATION", sp.AccessDeniedError),
        ("ERROR_NO_RESPONSE", sp.ServerError),
        ("ERROR_SERVER", sp.ServerError),
        ("ERROR_FROM_THE_FUTURE", sp.ServerError),
    ],
)
def test_each_status_has_its_error(fake, run, status, kind):
    fake.configure_search(status=status)
    with pytest.raises(kind, match=f"{status}: The search request was not completed") as caught:
        run("pump")
    assert type(caught.value) is kind


def test_nothing_found_is_no_error(fake, run):
    fake.configure_search(status="ERROR_NO_RESULTS_FOUND")
    result = run("pump")
    assert (len(result), result.total_rows) == (0, 0)


@pytest.mark.parametrize("text", ["(pump", "the of", "pump scope:Nowhere"])
def test_a_bad_query_is_named(run, text):
    with pytest.raises(sp.QueryError) as caught:
        run(text)
    assert repr(text) in str(caught.value)


def test_the_servers_status_counts_and_not_one_in_the_text(fake, run):
    fake.configure_search(status="ERROR_SERVER")
    with pytest.raises(sp.ServerError):
        run("ERROR_NO_RESULTS_FOUND")


@pytest.mark.parametrize("option", ["select", "order_by"])
def test_an_unknown_property_is_named(fake, run, option):
    with pytest.raises(sp.QueryError, match=r"no managed property 'Titel'\. Did you mean 'Title'"):
        run("pump", **{option: ["Size", "Titel"]})
    fake.foundation = True
    with pytest.raises(sp.QueryError, match="one of 'Size', 'Titel'"):
        fake.connect().search("pump", **{option: ["Size", "Titel"]})


def test_a_fault_that_names_only_its_exception(fake, search):
    fake.inject(Fault.soap("Microsoft.Office.Server.Search.Query.QueryMalformedException"))
    with pytest.raises(sp.QueryError, match="malformed"):
        search("pump")


def test_query_gives_the_hits_of_query_ex(fake, search):
    fake.add_search_content("Pump \x0b & <co>", "x", Author=["Roe, Ann", "Li"], Rating=4.5)
    fake.configure_search(page_cap=5)
    select = ["Title", "Author", "Rating", "Write", "IsDocument", "Path"]
    assert list(search.query("pump", select=select)) == list(search("pump", select=select))
    usual, full = search.query("pump")[-1], search("pump")[-1]
    assert usual == {name: full[name] for name in usual}
    assert (usual.Title, usual.author) == ("Pump \x0b & <co>", ("Roe, Ann", "Li"))
    with pytest.raises(sp.QueryError, match="only hits"):
        search.query("pump", refiners="Size")


def test_a_document_in_the_short_form(fake, search):
    short = """<Document xmlns="urn:Microsoft.Search.Response.Document" relevance="612">
      <Title>Seals</Title><Action><LinkUrl size="9" fileExt="pdf">http://example.test/a</LinkUrl>
      </Action><Description/><Date>2024-03-04T09:30:00.1234567-05:00</Date></Document>"""
    answer_query(fake, packet(short))
    result = search.query("pump", limit=1)
    hit, zone = result[0], timezone(timedelta(hours=-5))
    assert (hit.Title, hit.Path, hit.Size, hit.Rank) == ("Seals", "http://example.test/a", 9, 612)
    assert (hit.Write, hit.WorkId) == (datetime(2024, 3, 4, 9, 30, 0, 123456, zone), None)
    assert (result.total_rows, result.is_total_rows_exact) == (240, False)


def test_every_form_of_a_property(fake, search):
    cells = {
        "A": ("System.Boolean", "<Value>True</Value>"),
        "B": ("String", "<Value>x</Value><Value>y</Value>"),
        "C": ("String[]", "<Value/>"),
        "D": ("Int64", "<Value/>"),
        "E": ("Mystery", "<Value>007</Value>"),
    }
    answer_query(fake, packet(document(**cells)))
    hit = search.query("pump", select=list("abcde"), limit=1)[0]
    assert [hit[name] for name in "abcde"] == [True, ("x", "y"), (), None, "007"]


def test_a_value_that_does_not_fit_names_its_cell(fake, search):
    answer_query(fake, packet(document(SIZE=("Int64", "<Value>big</Value>"))))
    with pytest.raises(sp.DecodeError) as caught:
        search.query("pump")
    error = caught.value
    assert (error.table, error.row, error.column) == ("RelevantResults", 1, "Size")


@pytest.mark.parametrize("text", ["", "<ResponsePacket/>", "<ResponsePacket>", "ONLINE"])
def test_a_reply_that_is_no_packet_is_not_an_empty_result(fake, search, text):
    answer_query(fake, text)
    with pytest.raises(sp.DecodeError):
        search.query("pump")


def test_a_total_that_is_no_number(fake, search):
    fake.inject(results([1], total="many"))
    with pytest.raises(sp.DecodeError, match="TotalRows is 'many'"):
        search("pump")


def test_a_quoted_query_is_not_taken_for_a_status(fake, search):
    fake.inject(Fault.soap("QueryMalformedException in: ERROR_DISK_FULL AND"))
    with pytest.raises(sp.QueryError, match="malformed"):
        search("ERROR_DISK_FULL AND")
