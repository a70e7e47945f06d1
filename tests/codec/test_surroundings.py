"""The same data comes out, whatever stands round it."""

import io
from xml.sax.saxutils import escape

import pytest

import sharepoint_ds as sp
from sharepoint_ds._codec.decode import stream_rows
from tests.codec.diffgram.documents import column, document, schema, table
from tests.codec.rowset.documents import list_items, recordset

TEXT = '<s:AttributeType name="V" dt:type="string"/>'
DIFFGRAM = document("<T><V>a\r\nb\rc&#x1;</V></T>").decode().replace("<DS>", '<DS xmlns="">')
RECORDSET = recordset(TEXT, '<z:row V="a\r\nb\rc&#x1;"/>')
EVERY_KIND = pytest.mark.parametrize(
    ("data", "value"),
    [
        pytest.param(DIFFGRAM, "a\r\nb\rc\x01", id="diffgram"),
        pytest.param(RECORDSET, "a\r\nb\rc\x01", id="recordset"),
        pytest.param(recordset(TEXT, '<rs:insert><z:row V="a"/></rs:insert>'), "a", id="pending"),
        pytest.param(list_items({"V": "a_b"}).replace("a_b", "a\r\nb"), "a b", id="list"),
    ],
)
XSD = '<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:element name="K"/></xs:schema>'
XDR = (
    '<Schema xmlns="urn:schemas-microsoft-com:xml-data">'
    '<ElementType name="Ticket"><AttributeType name="K"/></ElementType></Schema>'
)


def envelope(body, header=""):
    return (
        '<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/">'
        f"<e:Header>{header}</e:Header><e:Body>{body}</e:Body></e:Envelope>"
    )


def rows(source):
    (only,) = sp.decode(source).tables
    return [dict(row) for row in only.rows]


@EVERY_KIND
@pytest.mark.parametrize(
    "hide",
    [
        escape,
        lambda data: escape(data).replace("\r", "&#xD;"),
        lambda data: escape(f'<?xml version="1.0" encoding="utf-16"?>\r\n{data}'),
        lambda data: escape(f"<again>{escape(data)}</again>"),
        lambda data: f"<![CDATA[{data}]]>",
    ],
)
def test_inside_a_string_result(data, value, hide):
    assert rows(envelope(f"<Result>{hide(data)}</Result>")) == [{"V": value}]


@EVERY_KIND
@pytest.mark.parametrize("stranger", [XSD, schema(table(name="Other")), XDR, "<AttributeType/>"])
def test_beside_a_schema_that_is_not_its_own(data, value, stranger):
    assert rows(envelope(data, header=stranger)) == [{"V": value}]
    assert rows(envelope(f"<Result>{escape(data)}</Result>", header=stranger)) == [{"V": value}]
    assert rows(f"<a><b>{stranger}</b>{data}</a>") == [{"V": value}]


@pytest.mark.parametrize("stranger", [XSD, schema(), XDR])
def test_a_schema_in_a_header_hides_neither_a_fault_nor_the_lack_of_data(stranger):
    with pytest.raises(sp.ServerError, match="Busy"):
        sp.decode(envelope("<e:Fault><faultstring>Busy</faultstring></e:Fault>", stranger))
    with pytest.raises(sp.DecodeError, match="The document, Answer, holds no"):
        sp.decode(envelope("<Answer/>", stranger))


@EVERY_KIND
@pytest.mark.parametrize("namespace", ["My Service", "http://example.test/größe", "a{b}&amp;c"])
def test_in_a_namespace_that_is_not_a_uri(data, value, namespace):
    assert rows(envelope(f'<Größe xmlns="{namespace}">{data}</Größe>')) == [{"V": value}]


def test_text_that_only_looks_like_such_a_namespace_is_kept():
    cell = """x xmlns='a b' <i xmlns="My Notes">y</i>"""
    data = document(f"<T><V>{cell}</V></T>").decode()
    assert rows(data) == [{"V": cell}]


@pytest.mark.parametrize(
    "body", [DIFFGRAM + RECORDSET, RECORDSET + DIFFGRAM, DIFFGRAM + DIFFGRAM.replace("a\r", "z")]
)
def test_data_that_is_not_read_is_reported(body):
    with pytest.warns(sp.SharePointWarning, match="and only the (first|rowset) was read"):
        assert rows(envelope(body)) == [{"V": "a\r\nb\rc\x01"}]
    assert stream_rows(io.BytesIO(envelope(body).encode())) is None


def test_plain_rows_after_a_schema_are_read():
    xsd = schema(table(column("int", name="N") + column() + table(name="Part")))
    plain = f"<T><N>1</N><V>{escape(RECORDSET)}</V><Part><V>a</V></Part></T><T><N>2</N></T>"
    dataset = sp.decode(f"<DS>{xsd}{plain}</DS>")
    first, second = dataset.tables["T"].rows
    assert (first.N, first.V, second.N) == (1, RECORDSET, 2)
    assert [part.V for part in dataset.children(first, "T_Part")] == ["a"]


def test_what_follows_a_schema_and_is_no_row_is_an_error_not_an_empty_table():
    with pytest.raises(sp.DecodeError, match="No row fits"):
        sp.decode(DIFFGRAM.replace("diffgram-v1", "diffgram-01"))


def test_text_between_rows_is_reported():
    with pytest.warns(sp.SharePointWarning, match="text between the rows"):
        assert rows(document("<T><V>a</V></T>stray")) == [{"V": "a"}]


def test_a_line_end_before_markup_in_cdata_is_kept():
    assert rows(document("<T><V><![CDATA[a\r\n<b>]]></V></T>")) == [{"V": "a\r\n<b>"}]


def test_a_stream_that_is_cut_inside_a_name_says_so():
    cut = list_items({"Title": "a"}).partition("tle=")[0].encode()
    with pytest.raises(sp.DecodeError, match="cut short"):
        stream_rows(io.BytesIO(cut))


@pytest.mark.parametrize(
    "around",
    [
        document("<T @/>").decode(),
        document("<T><V @>a</V></T>").decode(),
        recordset(TEXT, "").replace("<rs:data", "<rs:data @"),
        recordset(TEXT, f"{'<z:row/>' * 5000}<rs:insert><z:row @/></rs:insert>"),
    ],
    ids=["row", "cell", "holder", "pending"],
)
@pytest.mark.filterwarnings("ignore:Skipped what")
def test_far_more_attributes_than_columns_are_refused(around):
    data = around.replace("@", " ".join(f'xml:a{n}=""' for n in range(1200)))
    with pytest.raises(sp.DecodeError, match=r"as attributes.*Limits\(columns="):
        sp.decode(data, limits=sp.Limits(columns=100))
    assert len(sp.decode(data).tables) == 1
