import csv
import io
import json
import math
import re
from datetime import UTC, date, datetime, time, timedelta, timezone
from decimal import Decimal
from uuid import UUID

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sharepoint_ds as sp
from sharepoint_ds._model.plain import csv_cell, csv_header, csv_lines, json_lines, plain, to_json
from tests.model.cells import ANY_TEXT

GUID = "5b1d2c7e-3f40-4a8b-9c61-0d2e4f6a8b10"


def strict_json(text):
    return json.loads(text.encode("utf-8"), parse_constant=pytest.fail)


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (None, None),
        (True, True),
        (2**80, 2**80),
        (0.1, 0.1),
        (math.nan, "NaN"),
        ((math.inf, -math.inf), ["Infinity", "-Infinity"]),
        (Decimal("79228162514264337593543950335.10"), "79228162514264337593543950335.10"),
        (Decimal("1E-7"), "0.0000001"),
        (date(1, 1, 1), "0001-01-01"),
        (datetime(2024, 3, 1, 12, tzinfo=UTC), "2024-03-01T12:00:00+00:00"),
        (datetime(2024, 3, 1, 12, 0, 0, 5), "2024-03-01T12:00:00.000005"),
        (time(9, tzinfo=timezone(timedelta(hours=-8))), "09:00:00-08:00"),
        (timedelta(0), "P0DT0H0M0S"),
        (-timedelta(days=1, seconds=3670, microseconds=500), "-P1DT1H1M10.0005S"),
        (timedelta.min, "-P999999999DT0H0M0S"),
        (b"\0\xff", "AP8="),
        (UUID(GUID), GUID),
        ((), []),
        ((sp.Lookup(3, "Pump"),), [{"id": 3, "value": "Pump"}]),
        (sp.User(7, "Ada"), {"id": 7, "name": "Ada", "login": None, "email": None}),
        (sp.Url("http://example.test"), {"url": "http://example.test", "description": None}),
        (sp.Term("Oil", UUID(GUID), 2), {"label": "Oil", "guid": GUID, "wss_id": 2}),
        (sp.FormulaError("512"), {"code": "512"}),
    ],
)
def test_json_form(value, expected):
    row = sp.Row({"A": value})
    assert strict_json(to_json(row)) == plain(row) == {"A": expected}
    assert strict_json(to_json([row], indent=2)) == [{"A": expected}]


@given(ANY_TEXT)
def test_any_text_is_one_clean_line_and_comes_back(text):
    text = text.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")
    (line,) = json_lines([sp.Row({text: text})]).splitlines()
    assert not re.search("[\0-\x1f\x7f-\x9f]", line)
    assert strict_json(line) == {text: text}


@given(st.timedeltas(timedelta(0), timedelta(100_000)))
def test_pandas_reads_our_durations(span):
    assert pd.Timedelta(plain(span)) == span


def test_accents_stay_readable():
    assert to_json("Zoë 日本") == '"Zoë 日本"'


def test_a_value_of_no_known_type_is_refused():
    with pytest.raises(sp.EncodeError, match="no form for a value of the type complex"):
        to_json({"A": 1j})


@pytest.mark.parametrize(
    "text", ["=1+1", "+49 30", "-5", "@home", "\tx", "\rx", "  =1+1", "\n=1", "＝1+1", "'=1+1"]
)
def test_text_that_starts_like_a_formula_stays_text(text):
    assert csv_cell(text) == f"'{text}"
    assert next(csv.reader([csv_header([text, "ID"])])) == [f"'{text}", "ID"]


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (-5, "-5"),
        (-1.5e-30, "-1.5e-30"),
        (Decimal("-12.50"), "-12.50"),
        (-math.inf, "'-Infinity"),
        (-timedelta(1), "'-P1DT0H0M0S"),
        (b"\xf8", "'+A=="),
        ("a=b", "a=b"),
        ("'tis", "'tis"),
        (None, ""),
        ((), ""),
        (False, "false"),
        (date(2024, 2, 29), "2024-02-29"),
        (("=a", "b"), '["=a","b"]'),
        (sp.Lookup(3, "=a"), '{"id":3,"value":"=a"}'),
    ],
)
def test_csv_form(value, expected):
    assert csv_cell(value) == expected


@given(st.lists(st.text(st.sampled_from("a'=-\t\r\n\", ;\0é"), max_size=5), min_size=1, max_size=3))
def test_csv_text_can_be_read_back(texts):
    written = csv_lines([dict(enumerate(texts))])
    assert written.endswith("\r\n")
    (cells,) = csv.reader(io.StringIO(written, newline=""))
    assert not any(cell.lstrip().startswith(("=", "-")) for cell in cells)
    assert [re.sub(r"^'(?='*([\t\r\n]|[\s\0]*[-=]))", "", cell) for cell in cells] == texts


def test_csv_spells_out_half_a_surrogate_pair_and_says_so_once():
    with pytest.warns(sp.SharePointWarning, match="Column 'B' holds half") as caught:
        assert csv_lines([sp.Row({"A": 1, "B": "x\ud83d"})] * 2) == "1,x\\ud83d\r\n" * 2
    assert len(caught) == 1
