import csv
import gc
import io
import json
import re
import subprocess

import pytest

from sharepoint_ds import Row
from sharepoint_ds.testing import Fault
from tests.cli.conftest import COMMAND


def rows(result):
    return json.loads(result.stdout)


def test_lists_gives_titles_and_sizes(run, fake):
    fake.add_list("Secret", hidden=True)
    table = [line.split() for line in run("lists", fake.url).stdout.splitlines()]
    assert ["Assets", "5", "list"] in table
    assert ["Documents", "5", "library"] in table
    assert "Secret" not in str(table)
    every = rows(run("lists", fake.url, "--hidden", "--format", "json"))
    assert [each["title"] for each in every if each["hidden"]] == ["Secret"]


def test_recursive_lists_is_a_tree(run, fake):
    fake.webs["projects"].add_web("old plans", title="Old").add_list("Ideas", rows=[{"Title": "x"}])
    fake.add_web("shop", title="Shop")
    result = run("lists", fake.url, "--recursive")
    assert result.stdout.splitlines()[3:] == [
        "├── Tasks  11 items",
        "├── Projects  projects/",
        "│   ├── Milestones  3 items",
        "│   └── Old  old plans/",
        "│       └── Ideas  1 item",
        "└── Shop  shop/",
    ]
    assert result.stderr == "4 webs, 5 lists, 25 items\n"


def test_an_unreadable_web_is_reported_after_the_rest(run, fake):
    fake.add_web("shop").add_list("Orders")
    fake.deny(fake.webs["projects"])
    result = run("lists", fake.url, "--recursive", status=1)
    assert "Orders" in result.stdout
    assert f"error: {fake.url}/projects" in result.stderr


def test_items_are_filtered_sorted_and_limited(run, fake):
    options = "--where Status=Open --where Due<2024-08-01 --order-by -Due --select Title,Due"
    result = run("items", fake.url, "Tasks", *options.split(), "--limit", 2, "--format", "json")
    assert rows(result) == [
        {"ID": 4, "Title": "Calibrate the truing stand", "Due": "2024-07-05"},
        {"ID": 1, "Title": "Replace the pump seal", "Due": "2024-06-14"},
    ]


def test_where_takes_caml(run, fake):
    caml = '<Eq><FieldRef Name="ID"/><Value Type="Counter">3</Value></Eq>'
    found = rows(run("items", fake.url, "Tasks", "--where", caml, "--format", "json"))
    assert [row["ID"] for row in found] == [3]
    run("items", fake.url, "Tasks", "--where", caml, "--where", "ID=3", status=2)


def test_every_format_holds_every_item(run, fake):
    def printed(form):
        return run("items", fake.url, "Tasks", "--format", form).stdout

    expected = rows(run("items", fake.url, "Tasks", "--format", "json"))
    assert len(expected) == 10
    assert [json.loads(line) for line in printed("jsonl").splitlines()] == expected
    records = list(csv.DictReader(io.StringIO(printed("csv"))))
    assert [list(record) for record in records] == [list(row) for row in expected]
    assert [record["Title"] for record in records] == [row["Title"] for row in expected]
    table = printed("table").splitlines()
    assert len(table) == 12
    assert sorted(table[0].split()) == sorted(expected[0])


@pytest.mark.parametrize(("form", "text"), [("json", "[]\n"), ("jsonl", ""), ("csv", "ID,Title\n")])
def test_no_items_is_still_valid_output(run, fake, form, text):
    options = ["--where", "ID=99", "--select", "Title", "--format", form]
    assert run("items", fake.url, "Tasks", *options).stdout == text


def test_json_is_left_open_when_a_later_page_fails(run, fake, monkeypatch):
    from sharepoint_ds._soap.web import Web

    monkeypatch.setattr(Web, "setting", lambda _, name, usual: 3 if "page_size" in name else usual)
    fake.inject(Fault.soap("The disk is on fire."), operation="GetListItems", skip=2)
    result = run("items", fake.url, "Tasks", "--select", "Title", "--format", "json", status=1)
    assert "Replace the pump seal" in result.stdout
    assert "The disk is on fire." in result.stderr
    with pytest.raises(json.JSONDecodeError):
        rows(result)


def test_csv_in_a_file_opens_in_excel_whatever_the_locale(fake, tmp_path, monkeypatch):
    fake.add_list("T", rows=[{"Title": "=Zoë\n日本"}])
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    with (tmp_path / "out.csv").open("wb") as file:
        arguments = ["items", fake.url, "T", "--select", "Title", "--format", "csv"]
        subprocess.run([*COMMAND, *arguments], stdout=file, check=True)
    assert (tmp_path / "out.csv").read_bytes() == '\ufeffID,Title\r\n1,"\'=Zoë\n日本"\r\n'.encode()


def test_search_shows_matches_and_the_total(run, fake):
    result = run("search", fake.url, "pump", "--limit", 2)
    assert "Report a pump fault (best bet)" in result.stdout
    assert "*pump*" in result.stdout
    assert result.stderr.startswith("2 of ")
    assert "--all" in result.stderr


def test_search_gives_every_hit_as_data(run, fake):
    for number in range(130):
        fake.add_search_content(f"Gasket {number}", "gasket")
    options = ["--select", "Title", "--format", "jsonl"]
    assert len(run("search", fake.url, "gasket", *options).stdout.splitlines()) == 100
    result = run("search", fake.url, "gasket", *options, "--all")
    assert len({json.loads(line)["Title"] for line in result.stdout.splitlines()}) == 130
    assert result.stderr == "130 hits\n"


def test_a_search_without_hits_still_suggests(run, fake):
    fake.add_search_content("Gasket", "gasket")
    result = run("search", fake.url, "gaskte")
    assert (result.stdout, result.stderr) == ("", "0 hits\nDid you mean: gasket\n")


@pytest.mark.parametrize(
    ("behaviour", "message"), [({"overlap": 1}, "repeated hit"), ({"ignore_start_at": True}, "")]
)
def test_a_search_that_may_have_missed_hits_warns(run, fake, behaviour, message):
    fake.configure_search(page_cap=3, **behaviour)
    lines = run("search", fake.url, "pump", "--all").stderr.splitlines()
    assert [line for line in lines if line.startswith("warning: ") and message in line]


def test_a_property_that_only_a_later_page_has_gets_its_column(run, fake):
    def without_size(body):
        return re.sub(rb'<xs:element name="Size"[^>]*/>|<Size>\d+</Size>', b"", body)

    fake.configure_search(page_cap=2)
    fake.inject(Fault.rewrite(without_size), operation="QueryEx", times=1)
    printed = run("search", fake.url, "pump", "--all", "--format", "csv").stdout
    records = list(csv.reader(io.StringIO(printed)))
    assert {len(record) for record in records} == {len(records[0])}
    assert records[0][-1] == "Size"
    assert [record[-1].isdigit() for record in records[1:]] == [False] * 2 + [True] * 5


def test_a_search_holds_only_a_few_pages_at_a_time(run, fake, monkeypatch):
    from sharepoint_ds._client.search.hits import Hits

    def count_pages(hits):
        for page in pages(hits):
            alive.append(sum(isinstance(each, Row) for each in gc.get_objects()))
            yield page

    pages, alive = Hits.pages, []
    monkeypatch.setattr(Hits, "pages", count_pages)
    for number in range(80):
        fake.add_search_content(f"Gasket {number}", "gasket")
    fake.configure_search(page_cap=10)
    gc.collect()
    assert run("search", fake.url, "gasket", "--all", "--format", "csv").stderr == "80 hits\n"
    assert len(alive) == 8
    assert max(alive) - alive[0] <= 30
