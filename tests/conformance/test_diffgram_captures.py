"""DiffGrams from real services and from the specifications."""

from datetime import datetime, timedelta, timezone
from decimal import Decimal

import pytest
import yaml

import sharepoint_ds as sp
from tests.codec.diffgram.exemptions import check_golden


@pytest.mark.parametrize("name", ["spec-dsdg", "spec-sharepoint", "spec-sharepoint-escaped"])
def test_a_specifications_example(shared, name):
    dataset = check_golden(shared / "dotnet/golden" / f"{name}.xml")
    assert sp.decode(sp.encode(dataset)) == dataset


def test_cool_bikes_has_its_extended_properties(shared):
    dataset = sp.decode(shared / "dotnet/golden/spec-sharepoint.xml")
    assert dataset.extended.QueryTerms == "Cool Bikes;"
    assert dataset.tables["RelevantResults"].extended.TotalRows == "175"


def test_the_example_that_lost_its_xmlns_is_refused_with_advice(shared):
    with pytest.raises(sp.DecodeError, match='lost an xmlns=""'):
        sp.decode(shared / "dotnet/golden/rejected/spec-dsdg-as-printed.xml")


def test_a_lone_datatable_from_a_real_service(shared):
    path = shared / "captures/diffgram/central_bank_armenia_datatable.vcr.yml"
    body = yaml.safe_load(path.read_bytes())["http_interactions"][1]["response"]["body"]["string"]
    dataset = sp.decode(body)
    (table,) = dataset.tables
    assert dataset.main_table == table.name == "ExchangeRatesByRange"
    assert (len(table.rows), table.changes) == (body.count("msdata:rowOrder="), ())
    cells = [value for row in table.rows for value in row.values()]
    assert {"60871", "-2.8", "48.145"} <= {str(c) for c in cells if isinstance(c, Decimal)}
    assert repr(datetime(2026, 3, 2, tzinfo=timezone(timedelta(hours=4)))) in map(repr, cells)
    assert sum(column.max_length is not None for column in table.columns) == 1
    assert sum(column.read_only for column in table.columns) == 1
    assert sp.decode(sp.encode(dataset)) == dataset


def test_a_file_with_a_bom_and_bare_row_ids(shared):
    path = shared / "captures/diffgram/dataset_single_table_bom.xml"
    (table,) = sp.decode(path).tables
    assert len(table.rows) == path.read_bytes().count(b"diffgr:id=")
    assert table.rows[-1].DESCRIPTION == "Wartortle"
