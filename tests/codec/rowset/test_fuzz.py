"""Any input gives a result or a DecodeError. `make fuzz` searches for much longer."""

import contextlib
import io
import re

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import sharepoint_ds as sp
from sharepoint_ds._codec.decode import stream_rows
from tests.codec.rowset.documents import get_list, list_items, recordset

FIELDS = {
    "Counter": "1",
    "Currency": "1.5",
    "DateTime": "2024-03-04T23:00:00Z",
    "Guid": "{11111111-2222-4333-8444-555555555555}",
    "UserMulti": "1;#a,#b,#c;#2;#d",
    "MultiChoice": ";#a;#",
    "URL": "http://example.test/a,,b, c",
    "TaxonomyFieldTypeMulti": "1;#a",
    "Calculated": "float;#1",
}
SCHEMA = get_list(
    "".join(f'<Field Name="{t}" Type="{t}" Format="DateOnly" ResultType="Number"/>' for t in FIELDS)
)
SEEDS = [
    f"<a>{SCHEMA}{list_items(FIELDS, FIELDS)}</a>",
    recordset(
        '<s:AttributeType name="a" rs:name="A" rs:number="1" dt:type="i4" default="1" '
        'rs:keycolumn="true"/><s:attribute type="a"/>',
        '<z:row a="2"/><rs:update><rs:original><z:row a="3"/></rs:original>'
        '<z:row rs:forcenull="a"/></rs:update><rs:delete><z:row/></rs:delete>',
    ),
    recordset(
        '<s:AttributeType name="a" rs:number="1"/><s:ElementType name="n" '
        'rs:relation="010000000100000000000000"><s:AttributeType name="a" rs:number="1">'
        '<s:datatype dt:type="dateTime" dt:maxLength="8"/></s:AttributeType></s:ElementType>',
        '<z:row a="1"><n a="2024-03-04T00:00:00"/></z:row>',
    ),
    recordset(
        '<s:AttributeType name="ows_ID" dt:type="i4" dt:lookup="true"/>'
        '<s:AttributeType name="ows_b" dt:type="uuid"/>'
        '<s:AttributeType name="ows_c" dt:type="time"/>',
        '<z:row ows_ID="1" ows_c="10:00:00" ows_FileRef="1;#a"/>',
    ),
]
TOKEN = re.compile(r'"[^"]*"|</?[\w:]+|/?>|[\w:]+=|.', re.DOTALL)
ODD = ["", "-1", "9" * 30, "1e999", "²", ";#", "ows_", "&#0;", "0001-01-01T00:00:00Z", "bin.hex"]


@st.composite
def mutants(draw):
    tokens = TOKEN.findall(draw(st.sampled_from(SEEDS)))
    values = [position for position, token in enumerate(tokens) if token.startswith('"')]
    replacements = st.sampled_from([tokens[i] for i in values] + [f'"{odd}"' for odd in ODD])
    for _ in range(draw(st.integers(1, 4))):
        tokens[draw(st.sampled_from(values))] = draw(replacements)
    start, end = sorted(draw(st.tuples(*[st.integers(0, len(tokens))] * 2)))
    shapes = [tokens] * 3 + [tokens[:start] + tokens[end:], tokens[:end] + tokens[start:]]
    return "".join(draw(st.sampled_from(shapes))).encode()


@pytest.mark.filterwarnings("ignore::sharepoint_ds.SharePointWarning")
@given(mutants() | st.binary())
@example(SEEDS[0].encode())
def test_decoding_whole_and_streaming_agree_or_refuse(document):
    whole = streamed = None
    with contextlib.suppress(sp.DecodeError):
        whole = sp.decode(document)
    with contextlib.suppress(sp.DecodeError):
        stream = stream_rows(io.BytesIO(document))
        streamed = stream and tuple(row for page in stream.pages() for row in page)
    if streamed is not None:
        assert whole.tables[0].rows == streamed
