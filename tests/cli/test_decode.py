import json
import re
import tracemalloc
from contextlib import redirect_stdout
from datetime import UTC, datetime
from decimal import Decimal

import pytest

import sharepoint_ds as sp
from sharepoint_ds._cli import main

COLUMNS = [sp.Column("Id", int), sp.Column("Name", str), sp.Column("Price", Decimal)]
PARTS = sp.Table("Parts", COLUMNS, [(1, "Zoë's <pump>", Decimal("1.50")), (2, None, None)])
ORDERS = sp.Table("Orders", [sp.Column("At", datetime)], [(datetime(2024, 3, 4, tzinfo=UTC),)])
EXPECTED = [
    {"Id": 1, "Name": "Zoë's <pump>", "Price": "1.50"},
    {"Id": 2, "Name": None, "Price": None},
]
DECLARATION = '<?xml version="1.0" encoding="{}"?>\n'


def document(*tables, form="diffgram"):
    text = sp.encode(sp.DataSet("Shop", tables), format=form).decode()
    return re.sub(r"^<\?xml.*?\?>\s*", "", text)


def other_prefixes(text):
    return re.sub(r"(</?|xmlns:|[\s\"])(diffgr|msdata|xs|rs|dt|z|s)(?=[:=])", r"\1my\2", text)


SAVED = {
    "plain": lambda text: text.encode(),
    "bom": lambda text: (DECLARATION.format("utf-8") + text).encode("utf-8-sig"),
    "utf-16": lambda text: (DECLARATION.format("utf-16") + text).encode("utf-16"),
    "utf-16 big-endian": lambda text: text.encode("utf-16-be"),
    "utf-8 declared as utf-16": lambda text: (DECLARATION.format("utf-16") + text).encode(),
    "utf-16 declared as utf-8": lambda text: (DECLARATION.format("utf-8") + text).encode("utf-16"),
    "windows-1252": lambda text: (DECLARATION.format("windows-1252") + text).encode("cp1252"),
    "blank lines first": lambda text: ("\n \r\n" + DECLARATION.format("utf-8") + text).encode(),
    "crlf": lambda text: re.sub(r">\s*<", ">\r\n<", text).encode(),
    "re-indented": lambda text: re.sub(r">\s*<", ">\n\t\t  <", text).encode(),
    "on one line": lambda text: re.sub(r">\s*<", "><", text).encode(),
    "other prefixes": lambda text: other_prefixes(text).encode(),
}


@pytest.mark.parametrize("form", ["diffgram", "rowset"])
@pytest.mark.parametrize("saved", SAVED)
def test_files_as_people_save_them(run, tmp_path, form, saved):
    content = SAVED[saved](document(PARTS, form=form))
    (tmp_path / "saved.xml").write_bytes(content)
    assert json.loads(run("decode", tmp_path / "saved.xml", "--format=json").stdout) == EXPECTED
    assert json.loads(run("decode", "-", "--format=json", input=content).stdout) == EXPECTED


def test_several_tables(run):
    def decode(*options, status=0):
        return run("decode", "-", *options, input=document(PARTS, ORDERS), status=status)

    assert decode().stdout.splitlines()[:4] == [
        "Parts",
        "Id  Name          Price",
        "──  ────────────  ─────",
        " 1  Zoë's <pump>   1.50",
    ]
    orders = [{"At": "2024-03-04T00:00:00+00:00"}]
    assert json.loads(decode("--format=json").stdout) == {"Parts": EXPECTED, "Orders": orders}
    assert json.loads(decode("--format=jsonl", "--table=Orders").stdout) == orders[0]
    assert "--table: Parts, Orders" in decode("--format=csv", status=2).stderr
    assert "Did you mean 'Parts'?" in decode("--table=parts", status=2).stderr


def test_rows_that_are_left_out_are_mentioned(run):
    before = (
        '<diffgr:before><Parts diffgr:id="Parts9" msdata:rowOrder="2"><Id>9</Id></Parts>'
        "</diffgr:before></diffgr:diffgram>"
    )
    result = run("decode", "-", input=document(PARTS).replace("</diffgr:diffgram>", before))
    assert "Parts marks 1 row as changed, deleted or in error" in result.stderr


def test_a_schema_types_a_list(run, fake, tmp_path):
    lists = fake.connect().services.lists
    (schema := tmp_path / "list.xml").write_bytes(lists.GetList(listName="Assets").content)
    reply = lists.GetListItems(listName="Assets").content

    def first(*options):
        return json.loads(run("decode", "-", "--format=json", *options, input=reply).stdout)[0]

    assert (
        first()["Quantity"] == first("--schema", schema, "--raw")["Quantity"] == "4.00000000000000"
    )
    assert first("--schema", schema)["Quantity"] == 4.0
    assert "Give it as the schema" in run("decode", schema, status=1).stderr


@pytest.mark.parametrize("form", ["table", "json", "jsonl", "csv"])
@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("Id,Name\n1,pump\n", "not XML"),
        ("<html><title>Sign In</title></html>", "Sign In"),
        (lambda: document(PARTS, form="rowset")[:-12], "cut short"),
        (lambda: document(PARTS).replace("<Id>2<", "<Id>two<"), "row 2, column 'Id'"),
    ],
)
def test_a_bad_file_is_named_and_prints_no_rows(run, form, content, message):
    text = content() if callable(content) else content
    result = run("decode", "-", "--format", form, input=text, status=1)
    assert message in result.stderr
    assert result.stdout == ""


@pytest.mark.slow
def test_memory_does_not_grow_with_a_flat_rowset(tmp_path):
    def peak(rows):
        row = f'<z:row ows_Title="{"x" * 1000}"/>\n'
        namespaces = 'xmlns:rs="urn:schemas-microsoft-com:rowset" xmlns:z="#RowsetSchema"'
        source, out = tmp_path / "big.xml", tmp_path / "out.jsonl"
        source.write_text(f"<listitems {namespaces}><rs:data>{row * rows}</rs:data></listitems>")
        tracemalloc.start()
        try:
            with out.open("w") as file, redirect_stdout(file):
                main(["decode", str(source), "--format=jsonl"], standalone_mode=False)
            most = tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()
        assert out.read_text().count("\n") == rows
        return most

    small = peak(4_000)
    assert peak(24_000) < small + 5_000_000


def test_a_lists_rows_without_their_schema_say_how_to_get_types(run, fake, tmp_path):
    items, schema = tmp_path / "items.xml", tmp_path / "list.xml"
    with fake.connect() as site:
        items.write_bytes(site.services.lists.GetListItems(listName="Tasks").content)
        schema.write_bytes(site.services.lists.GetList(listName="Tasks").content)
    assert "--schema" in run("decode", items).stderr
    assert "--schema" not in run("decode", items, "--schema", schema).stderr
