"""Whole Lists and Site Data documents: where the rowset sits, its columns, and its row count."""

import io
from xml.sax.saxutils import escape

import pytest

import sharepoint_ds as sp
from sharepoint_ds._codec.decode import stream_rows
from tests.codec.rowset.documents import NAMESPACES, get_list, list_items, recordset

SCHEMA = get_list('<Field Name="ID" Type="Counter"/><Field Name="Title" Type="Text"/>')
PAGE = list_items({"ID": "1", "Title": "R&D"}, {"ID": "2"})
ROWS = ({"ID": 1, "Title": "R&D"}, {"ID": 2, "Title": None})


def envelope(body):
    return (
        '<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/">'
        f"<e:Body>{body}</e:Body></e:Envelope>"
    )


@pytest.mark.parametrize(
    "source",
    [
        PAGE,
        PAGE.encode("utf-16"),
        io.BytesIO(PAGE.encode()),
        envelope(PAGE),
        sp.Payload(envelope(PAGE).encode()),
        envelope(f"<Result>\n{escape(PAGE)}\n</Result>"),
        envelope(f"<Result><![CDATA[{PAGE}]]></Result>"),
        envelope(f"<Note>&lt;b&gt;</Note><Result>{escape(f'<a>{escape(PAGE)}</a>')}</Result>"),
        PAGE.replace("z:", "row:").replace(":z=", ":row="),
    ],
    ids=range(9),
)
def test_a_rowset_is_found_wherever_it_sits(source):
    assert sp.decode(source, schema=SCHEMA).tables["Tasks"].rows == ROWS


def test_a_path_is_read_and_a_file_name_is_explained(tmp_path):
    (tmp_path / "page.xml").write_text(PAGE)
    assert sp.decode(tmp_path / "page.xml", schema=SCHEMA).tables[0].rows == ROWS
    with pytest.raises(sp.DecodeError, match=r"pass a pathlib\.Path"):
        sp.decode("page.xml")


def test_without_a_schema_values_stay_text():
    assert sp.decode(PAGE).tables[0].rows[1] == {"ID": "2", "Title": None}


def test_a_column_that_appears_late_is_not_lost():
    page = list_items(*[{"ID": "1"}] * 600, {"ID": "2", "Extra": "x"})
    rows = sp.decode(page, schema=SCHEMA).tables[0].rows
    assert (len(rows), rows[0].Extra, rows[-1].Extra) == (601, None, "x")


def test_a_late_control_character_repeats_no_row():
    page = list_items(*[{"ID": str(n)} for n in range(600)], {"Title": "a\x0bb"})
    rows = sp.decode(page, schema=SCHEMA).tables[0].rows
    assert [row.ID for row in rows] == [*range(600), None]
    assert rows[-1].Title == "a\x0bb"


def test_missing_rows_are_an_error_live_and_a_warning_in_a_file():
    page = list_items({"ID": "1"}, count=2).encode()
    with pytest.raises(sp.DecodeError, match="has 2 rows, but it has 1"):
        sp.decode(sp.Payload(page))
    with pytest.warns(sp.SharePointWarning, match="has 2 rows, but it has 1"):
        assert len(sp.decode(page).tables[0].rows) == 1


def test_a_document_cut_anywhere_is_an_error():
    for length in range(len(PAGE)):
        with pytest.raises(sp.DecodeError):
            sp.decode(PAGE[:length].encode(), schema=SCHEMA)


def test_a_repeated_property_keeps_its_first_value_and_warns_once():
    page = PAGE.replace('ows_ID="2"', 'ows_MetaInfo_a="1" ows_ID="2" ows_MetaInfo_a="2"')
    with pytest.warns(sp.SharePointWarning, match="ows_MetaInfo_a twice") as caught:
        assert sp.decode(page).tables[0].rows[1].MetaInfo_a == "1"
    assert len(caught) == 1
    with pytest.raises(sp.DecodeError, match="redefined"):
        sp.decode(page.replace("MetaInfo_", ""))


def test_each_rs_data_is_a_table_and_keeps_its_paging_token():
    page = PAGE.replace(
        "</listitems>",
        '<rs:data ListItemCollectionPositionNext="p=1&amp;q"><z:row ows_ID="9"/></rs:data>'
        "</listitems>",
    )
    first, second = sp.decode(page, schema=SCHEMA).tables
    assert (first.rows, second.rows[0].ID) == (ROWS, 9)
    assert second.extended.ListItemCollectionPositionNext == "p=1&q"


def test_site_data_types_give_way_to_what_the_rows_hold():
    declarations = (
        '<s:AttributeType name="ows_Boss" rs:name="Name" dt:type="string" dt:lookup="true"/>'
        '<s:AttributeType name="ows_Sum" rs:name="Name" dt:type="variant" dt:lookup="true"/>'
        '<s:AttributeType name="ows_Thread" dt:type="int" dt:maxLength="512"/>'
        '<s:AttributeType name="ows_Size" dt:type="i4" dt:maxLength="4"/>'
    )
    row = '<z:row ows_Boss="3;#Ann" ows_Sum="float;#2" ows_Thread="0x01" ows_Size="4"/>'
    assert sp.decode(recordset(declarations, row)).tables[0].rows == (
        {"Boss": sp.Lookup(3, "Ann"), "Sum": "float;#2", "Thread": "0x01", "Size": 4},
    )


@pytest.mark.parametrize(
    ("source", "schema", "advice"),
    [
        (envelope("<GetListResponse/>"), None, "Give it as the schema"),
        (envelope("<DeleteListResponse/>"), None, "DeleteListResponse, holds no rowset"),
        (PAGE, PAGE, "is a GetList response"),
        (PAGE, "<List>", "The schema cannot be read"),
    ],
)
def test_the_wrong_document_is_explained(source, schema, advice):
    with pytest.raises(sp.DecodeError, match=advice):
        sp.decode(source, schema=schema)


def test_too_many_columns_or_empty_cells_are_refused():
    wide = list_items({f"c{n}": "" for n in range(5000)})
    with pytest.raises(sp.DecodeError, match=r"Limits\(columns="):
        sp.decode(wide, limits=sp.Limits(columns=4999))
    sparse = wide.replace("</rs:data>", "<z:row/>" * 20_000 + "</rs:data>")
    with pytest.raises(sp.DecodeError, match=r"Limits\(cells_per_byte="):
        sp.decode(sparse)


def test_streaming_a_file_gives_what_decode_gives():
    rows = [{"ID": str(n), "Title": f"é\x0b{n}" * 40} for n in range(3000)]
    page = envelope(list_items(*rows, {"Extra": "x"})).encode("utf-16")
    stream = stream_rows(io.BytesIO(page), schema=SCHEMA)
    table = sp.decode(page, schema=SCHEMA).tables[0]
    pages = list(stream.pages())
    assert max(map(len, pages)) < 1000
    assert tuple(row for page in pages for row in page) == table.rows
    assert (stream.name, stream.columns) == (table.name, table.columns)


@pytest.mark.parametrize(
    "document",
    [
        f"<xml {NAMESPACES}><rs:data/><rs:data/></xml>",
        f"<xml {NAMESPACES}><rs:data><rs:insert/></rs:data></xml>",
        envelope(escape(PAGE)),
    ],
)
def test_streaming_declines_what_is_not_one_flat_rowset(document):
    assert stream_rows(io.BytesIO(document.encode())) is None
