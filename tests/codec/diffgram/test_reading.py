from datetime import UTC, datetime, time, timedelta, timezone
from uuid import UUID

import pytest

import sharepoint_ds as sp
from tests.codec.diffgram.canonical import GOLDEN
from tests.codec.diffgram.documents import NAMESPACES, column, document, one_cell, schema, table

PACIFIC = timezone(timedelta(hours=-7))
INT_SCHEMA = schema(table(column("int")))


def values(xml, **options):
    return [row.V for row in sp.decode(xml, **options).tables[0].rows]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("<V>a\r\nb\rc</V>", "a\r\nb\rc"),
        ("<V>a\r\n</V>", "a\r\n"),
        ("<V\r\n>a</V\r\n>", "a"),
        ("<V>\r\n  </V>", ""),
        ('<V xml:space="preserve">\r\n</V>', "\r\n"),
        ("<V> &#x9; </V>", " \t "),
        ("<V>\r&#10;</V>", "\r\n"),
        ("<V>\xa0</V>", "\xa0"),
        ("<V><![CDATA[ ]]></V>", " "),
        ("<V><![CDATA[a\r<V x='\t'>&#32;</V>&#1;]]></V>", "a\r<V x='\t'>&#32;</V>&#1;"),
        ("<V>a<!-- <![CDATA[ ' -->\rb</V>", "a\rb"),
        ('<V>x="\t"</V>', 'x="\t"'),
        ("<V>&gt;&#32;</V>", "> "),
        ("<V>&#0;\U0010fffd000041</V>", "\0\U0010fffd000041"),
        ('<V xsi:nil="true">ignored</V>', None),
        ('<V>a &amp; <b k="&lt;">&#1;</b> <ddd/></V>', 'a &amp; <b k="&lt;">&#x1;</b> <ddd/>'),
        ('<V><a xmlns="urn:a"><b/></a></V>', '<a xmlns="urn:a"><b/></a>'),
        (
            '<V><a xs:b="1" xml:lang="de"/></V>',
            '<a xmlns:xs="http://www.w3.org/2001/XMLSchema" xs:b="1" xml:lang="de"/>',
        ),
    ],
)
def test_text_is_read_as_dotnet_reads_it_in_the_first_row_and_in_later_ones(cell, expected):
    rows = f"<T>{cell}</T><T><V>plain</V></T><T>{cell}</T>"
    assert values(document(rows)) == [expected, "plain", expected]


def test_tabs_and_line_ends_in_an_attribute_are_data():
    xsd = schema(table("", '<xs:attribute name="V"/>'))
    assert values(document("<T\r\n\tV = 'a\t\">\r\n'/>", xsd)) == ['a\t">\r\n']


@pytest.mark.parametrize(
    ("xsd", "data_type", "content", "expected"),
    [
        (
            "dateTime",
            None,
            "2010-01-02T03:04:05.9999999-07:00",
            datetime(2010, 1, 2, 3, 4, 5, 999999, PACIFIC),
        ),
        ("date", None, "2010-01-02Z", datetime(2010, 1, 2, tzinfo=UTC)),
        ("time", None, "03:04:05.5-07:00", time(3, 4, 5, 500000, PACIFIC)),
        ("gMonth", None, "--03", datetime(1904, 3, 1)),
        ("gDay", None, "---31", datetime(1904, 1, 31)),
        ("float", None, "0.1", 0.1),
        ("anyType", "System.Char[]", "<char>97</char>", ("a",)),
        ("anyType", "System.Int32[][]", "<ArrayOfInt><int>1</int></ArrayOfInt>", ((1,),)),
        (
            "anyType",
            "System.Object[]",
            f'<anyType xmlns:q="urn:q" xsi:type="q:guid">{UUID(int=1)}</anyType>',
            (UUID(int=1),),
        ),
    ],
)
def test_a_value_has_its_python_type_and_keeps_its_offset(xsd, data_type, content, expected):
    (value,) = values(one_cell(f"<V>{content}</V>", xsd, data_type))
    assert repr(value) == repr(expected)


def test_an_object_cell_is_an_ordinary_value_that_keeps_its_type_when_moved():
    (short,) = values(one_cell('<V xsi:type="xs:short">7</V>', "anyType"))
    assert (short, repr(short), isinstance(short, int)) == (7, "7", True)
    other = sp.DataSet("D", [sp.Table("T", [sp.Column("V", object)], [(short,), (7,)])])
    assert b'"xs:short">7<' in sp.encode(other)
    assert b'"xs:int">7<' in sp.encode(other)


def test_a_time_in_an_object_column_is_a_time():
    assert values(one_cell('<V xsi:type="xs:time">03:04:05</V>', "anyType")) == [time(3, 4, 5)]


def test_a_sql_string_in_an_object_column_is_escaped_only_once():
    cell = '<V msdata:InstanceType="System.Data.SqlTypes.SqlString">a &lt; &amp;amp;</V>'
    assert values(one_cell(cell, "anyType")) == ["a < &amp;"]


@pytest.mark.parametrize(
    ("xsd", "data_type", "cell"),
    [
        ("int", None, "<V>1_000</V>"),
        ("int", None, "<V>٣</V>"),
        ("int", None, "<V> </V>"),
        ("int", None, "<V>1<b/></V>"),
        ("int", None, "<V>1</V><V>2</V>"),
        ("unsignedByte", None, "<V>-1</V>"),
        ("float", None, "<V>1E39</V>"),
        ("decimal", None, f"<V>{2**96}</V>"),
        ("string", "System.Char", "<V>ab</V>"),
        ("string", "System.Guid", "<V>{}</V>"),
        ("anyType", None, '<V xsi:type="xs:int">x</V>'),
        ("anyType", None, '<V xsi:type="Customer"/>'),
        ("anyType", "System.String[]", "<V>bare</V>"),
        ("anyType", "System.Int32[]", "<V><int>x</int></V>"),
    ],
)
def test_a_bad_cell_is_named(xsd, data_type, cell):
    with pytest.raises(sp.DecodeError) as caught:
        sp.decode(document(f"<T/><T>{cell}</T>", schema(table(column(xsd, data_type)))))
    assert (caught.value.table, caught.value.row, caught.value.column) == ("T", 2, "V")


def many_rows(count):
    return "".join(
        f'<T diffgr:id="T{n}" msdata:rowOrder="{n}"><V>{n}</V></T>' for n in range(count)
    )


@pytest.mark.parametrize("wrapper", ["{}", "<DocumentElement>{}</DocumentElement>"])
def test_a_document_of_many_batches_keeps_every_row_with_its_state(wrapper):
    before = '<diffgr:before><T diffgr:id="T3" msdata:rowOrder="3"><V>-3</V></T></diffgr:before>'
    xml = document(wrapper.format(many_rows(5000)), INT_SCHEMA, after=before)
    (result,) = sp.decode(xml).tables
    assert [row.V for row in result.rows] == list(range(5000))
    assert result.changes == (sp.RowChange("modified", {"V": 3}, {"V": -3}),)


def test_an_error_in_a_late_batch_names_its_row():
    with pytest.raises(sp.DecodeError, match="row 4001, column 'V': 'x' is not an integer"):
        sp.decode(document(many_rows(5000).replace(">4000<", ">x<"), INT_SCHEMA))


@pytest.mark.parametrize("cut", [1, 30, 100_000])
def test_a_long_document_that_is_cut_short_is_an_error(cut):
    with pytest.raises(sp.DecodeError, match="cut short"):
        sp.decode(document(many_rows(5000), INT_SCHEMA)[:-cut])


def test_raw_gives_the_wire_text():
    dataset = sp.decode(one_cell("<V>+007</V>", "int"), raw=True)
    assert dataset.tables[0].rows[0].V == "+007"
    assert dataset.tables[0].columns[0].python_type is str
    array = one_cell("<V><int>1</int></V>", "anyType", "System.Int32[]")
    assert values(array, raw=True) == ["<int>1</int>"]


def test_a_schema_can_be_given_apart_and_one_in_the_document_wins():
    assert values(document("<T><V>1</V></T>", ""), schema=INT_SCHEMA) == [1]
    assert values(document("<T><V>1</V></T>"), schema=INT_SCHEMA) == ["1"]
    with pytest.raises(sp.DecodeError, match="no xs:schema"):
        sp.decode(document("<T/>", ""), schema="<List/>")


def test_without_a_schema_nesting_attributes_and_changes_are_kept_as_text():
    xml = (GOLDEN / "namespace-dataset.xml").read_text(encoding="utf-8")
    bare = xml[xml.index("<diffgr:diffgram") : xml.rindex("</DataSet>")]
    with pytest.warns(sp.SharePointWarning, match="no schema"):
        dataset = sp.decode(bare)
    bob = dataset.tables["Customer"].rows[1]
    assert (bob.Id, bob.Name) == ("2", "Bob")
    assert [row.Item for row in dataset.children(bob, "Customer_Order")] == ["bell", "saddle"]


def test_rows_that_all_miss_the_schema_are_an_error_not_an_empty_result():
    with pytest.raises(sp.DecodeError, match=r"No row fits the schema: one is '\{urn:x\}T'"):
        sp.decode(document('<T xmlns="urn:x"><V>a</V></T>'))


@pytest.mark.parametrize(
    ("row", "warning"),
    [
        ("<T>stray<V>a</V></T>", "text between the cells"),
        ("<T><V>a</V>stray</T>", "text between the cells"),
        ('<T><V unit="m">a</V></T>', "attribute 'unit' of the cells 'V'"),
        ('<T msdata:hiddenX="1"><V>a</V></T>', "hiddenX"),
    ],
)
def test_nothing_is_skipped_in_silence(row, warning):
    with pytest.warns(sp.SharePointWarning, match=warning):
        assert values(document(f"<T><V>a</V></T>{row}")) == ["a", "a"]


def test_a_second_diffgram_is_reported():
    with pytest.warns(sp.SharePointWarning, match="several DiffGrams"):
        assert values(b"<a>" + one_cell("<V>1</V>") + one_cell("<V>2</V>") + b"</a>") == ["1"]


def test_an_original_that_two_rows_could_own_is_refused():
    before = '<diffgr:before><T diffgr:id="1"/></diffgr:before>'
    with pytest.raises(sp.DecodeError, match="Several rows have the diffgr:id '1'"):
        sp.decode(document('<T diffgr:id="1"/><T diffgr:id="1"/>', after=before))


def test_the_draft_of_2000_is_read():
    columns = '<xs:element name="V" type="xs:timeInstant" nullable="true"/>'
    fixed = '<xs:attribute name="A" type="xs:int" use="fixed" value="7"/>'
    rows = '<T><V xsi:null="true"/></T><T><V>2000-10-24T00:00:00</V></T>'
    xml = document(rows, schema(table(columns, fixed))).replace(b"/2001/", b"/2000/10/")
    (result,) = sp.decode(xml).tables
    assert [row.V for row in result.rows] == [None, datetime(2000, 10, 24)]
    assert result.columns["V"].nullable
    assert (result.columns["A"].default, result.columns["A"].read_only) == (7, True)


def test_a_substitute_element_is_skipped_as_in_dotnet_with_a_warning():
    declarations = (
        '<xs:element name="V" type="xs:string"/>'
        '<xs:element name="W" type="xs:string" substitutionGroup="V"/>'
    )
    xsd = schema(table('<xs:element ref="V" minOccurs="0"/>'), declarations=declarations)
    with pytest.warns(sp.SharePointWarning, match="the element 'W' of 'T'"):
        assert values(document("<T><W>a</W></T>", xsd)) == [None]


def unique(table="T", field="V", more=""):
    paths = f'<xs:selector xpath=".//{table}"/><xs:field xpath="{field}"/>'
    return f'<xs:unique name="U{field}" {more}>{paths}</xs:unique>'


PRIMARY = 'msdata:PrimaryKey="true"'


@pytest.mark.parametrize(
    ("xsd", "message"),
    [
        (
            schema(
                '<xs:element name="T" type="A"/>',
                declarations='<xs:complexType name="A" abstract="true"/>',
            ),
            "In table 'T': Its type 'A' is abstract",
        ),
        (schema(table() + table()), "declares this table twice"),
        (schema(table(attributes='<xs:attribute name="V"/>')), "two columns this name"),
        (schema(table('<xs:element ref="Elsewhere"/>')), "never fetched"),
        (schema(table("<xs:element/>")), "xs:element with no name"),
        (schema(table('<xs:element name="V" type="xs:int" default="x"/>')), "default value"),
        (schema(table('<xs:element name="V" msdata:ReadOnly="yes"/>')), "ReadOnly of 'V' is 'yes'"),
        (schema(keys=unique(table="X")), "no such table"),
        (schema(keys=unique(field="X")), "column 'X'"),
        (
            schema(
                table(column() + column(name="W")),
                keys=unique(more=PRIMARY) + unique(field="W", more=PRIMARY),
            ),
            "one primary key",
        ),
    ],
)
def test_a_schema_that_makes_no_sense_is_refused_by_name(xsd, message):
    with pytest.raises(sp.DecodeError, match=message):
        sp.decode(document("", xsd))


def test_a_schema_location_is_never_opened(tmp_path):
    other = tmp_path / "other.xsd"
    other.write_text(f'<xs:schema {NAMESPACES}><xs:element name="V"/></xs:schema>')
    include = f'<xs:include schemaLocation="{other.as_uri()}"/>'
    with pytest.raises(sp.DecodeError, match="element 'V' and does not declare it"):
        sp.decode(document("", schema(table('<xs:element ref="V"/>'), declarations=include)))
