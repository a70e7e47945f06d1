from datetime import UTC, datetime, time, timedelta, timezone
from decimal import Decimal
from uuid import UUID

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sharepoint_ds._codec import scalars

GUID = "0f8fad5b-d9cb-469f-a165-70867728950e"


@pytest.mark.parametrize(
    ("parse", "text", "value"),
    [
        (scalars.parse_boolean, " 1\n", True),
        (scalars.parse_integer, " +007 ", 7),
        (scalars.parse_decimal, "-.50", Decimal("-0.50")),
        (scalars.parse_float, "5.", 5.0),
        (scalars.parse_float, "-INF", float("-inf")),
        (scalars.parse_uuid, f"{{{GUID.upper()}}}", UUID(GUID)),
        (scalars.parse_uuid, f"({GUID})", UUID(GUID)),
        (scalars.parse_base64, "AQID\r\n BA==", b"\1\2\3\4"),
        (scalars.parse_datetime, " 2010-03Z ", datetime(2010, 3, 1, tzinfo=UTC)),
        (scalars.parse_datetime, "--02-29", datetime(1904, 2, 29)),
        (scalars.parse_time, "2010-01-01T03:04:05", time(3, 4, 5)),
        (scalars.parse_duration, "-PT0.0000019S", timedelta(microseconds=-1)),
        (scalars.parse_duration, "P1Y13M", timedelta(days=760)),
    ],
)
def test_a_lexical_form_is_read(parse, text, value):
    assert repr(parse(text)) == repr(value)


BAD = {
    scalars.parse_boolean: ["True", "yes"],
    scalars.parse_integer: ["1_0", "１", "1.0", "\xa01"],
    scalars.parse_decimal: ["NaN", "1E3", ".", "1,5"],
    scalars.parse_float: ["nan", "inf", "1_0", "1E400"],
    scalars.parse_uuid: [f"urn:uuid:{GUID}", f"{{{GUID}", GUID[1:]],
    scalars.parse_base64: ["A", "A*AA", "é", "AQ==AQ=="],
    scalars.parse_datetime: ["20100102", "2010-W01-1", "2010-01-02 03:04:05", "0000-01-01"],
    scalars.parse_time: ["0304", "25:00:00", "2010"],
    scalars.parse_duration: ["P", "PT", "P1DT", "P1S", "PT.S", f"P{'9' * 15}Y"],
}


@pytest.mark.parametrize(
    ("parse", "text"),
    [
        (parse, text)
        for parse, texts in BAD.items()
        for text in ["", *texts]
        if text or parse is not scalars.parse_base64
    ],
)
def test_what_xml_schema_does_not_allow_is_refused(parse, text):
    with pytest.raises(ValueError, match="is not"):
        parse(text)


def test_an_exponent_counts_as_the_digits_that_it_stands_for():
    assert scalars.parse_decimal("1E+3", exponent=True) == 1000
    with pytest.raises(ValueError, match="digits"):
        scalars.parse_decimal(f"1E-{'9' * 30}", exponent=True)


def test_an_offset_that_xml_schema_cannot_state_becomes_utc():
    local_mean_time = timezone(timedelta(minutes=19, seconds=32))
    value = datetime(1900, 1, 1, 12, tzinfo=local_mean_time)
    assert scalars.format_datetime(value) == "1900-01-01T11:40:28Z"


@given(st.floats(allow_nan=False), st.timedeltas())
def test_floats_and_durations_read_back_exactly(number, span):
    assert repr(scalars.parse_float(scalars.format_float(number))) == repr(number)
    assert scalars.parse_duration(scalars.format_duration(span)) == span
