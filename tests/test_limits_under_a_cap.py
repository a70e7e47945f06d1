"""Each document that is built to cost much is refused by a process with little memory and time."""

import gzip
import subprocess
import sys

import pytest

from sharepoint_ds.testing import FakeSite, Fault
from tests.codec.rowset.documents import list_items, recordset

pytestmark = pytest.mark.slow

# The system ends the process at 400 MB or 20 s of CPU. Unchecked, each bomb takes gigabytes.
CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (400 * 2**20,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
import sharepoint_ds as sp
try:
    {}
except sp.DecodeError as error:
    print(error)
"""


def capped(statement, given=b""):
    if sys.platform != "linux":
        pytest.skip("needs Linux's resource limits")
    command = [sys.executable, "-c", CAPPED.format(statement)]
    return subprocess.run(command, input=given, stdout=subprocess.PIPE, check=True).stdout.decode()


def diffgram(declarations, table, rows):
    return (
        '<r><xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" '
        f'xmlns:d="urn:schemas-microsoft-com:xml-msdata">{declarations}'
        '<xs:element name="S" d:IsDataSet="true"><xs:complexType><xs:choice maxOccurs="unbounded">'
        f'<xs:element name="T"><xs:complexType><xs:sequence>{table}</xs:sequence></xs:complexType>'
        "</xs:element></xs:choice></xs:complexType></xs:element></xs:schema>"
        '<g:diffgram xmlns:g="urn:schemas-microsoft-com:xml-diffgram-v1">'
        f"<S>{rows}</S></g:diffgram></r>"
    )


def entities():
    levels = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
    return f'<!DOCTYPE a [<!ENTITY e0 "lol">{levels}]><a>&e12;</a>'


def doubling_groups():
    def group(number):
        inner = f'<xs:group ref="g{number + 1}"/>' * 2 if number < 40 else wide(1)
        return f'<xs:group name="g{number}"><xs:sequence>{inner}</xs:sequence></xs:group>'

    return diffgram("".join(map(group, range(41))), '<xs:group ref="g0"/>', "")


def wide(count):
    return "".join(f'<xs:element name="c{n}" type="xs:int" minOccurs="0"/>' for n in range(count))


BOMBS = {
    "entities": (entities, "DTD"),
    "nesting": (lambda: "<a>" * 3_000_000, "depth"),
    "nesting in a row": (lambda: recordset("", "<z:row>" + "<a>" * 3_000_000), "depth"),
    "nesting in a cell": (lambda: diffgram("", wide(1), "<T>" + "<a>" * 3_000_000), "depth"),
    "columns of a rowset": (lambda: list_items({f"c{n}": "" for n in range(50_000)}), "columns"),
    "columns of a DiffGram": (lambda: diffgram("", wide(50_000), ""), "columns"),
    "an exponent": (
        lambda: recordset('<s:AttributeType name="a" dt:type="i8"/>', '<z:row a="1e9999999999"/>'),
        "digits",
    ),
    "digits": (lambda: diffgram("", wide(1), f"<T><c0>{'9' * 5_000_000}</c0></T>"), "digits"),
    "groups that double": (doubling_groups, "schema_expansion"),
    "empty rows of a rowset": (
        lambda: recordset(
            "".join(f'<s:AttributeType name="c{n}"/>' for n in range(9000)), "<z:row/>" * 50_000
        ),
        "cells_per_byte",
    ),
    "empty rows of a DiffGram": (
        lambda: diffgram("", wide(9000), "<T/>" * 50_000),
        "cells_per_byte",
    ),
}


@pytest.mark.parametrize("name", BOMBS)
def test_a_document_is_refused_by_the_name_of_its_limit(name):
    make, limit = BOMBS[name]
    said = capped("sp.decode(sys.stdin.buffer)", make().encode())
    assert (limit if limit == "DTD" else f"Limits({limit}=") in said


def test_a_response_that_inflates_is_refused():
    gigabyte = gzip.compress(b" " * 2**24) * 64
    with FakeSite(auth="anonymous") as fake:
        fake.inject(Fault.reply(gigabyte, headers={"Content-Encoding": "gzip"}))
        site = f"sp.Site({fake.url!r}, limits=sp.Limits(response_bytes=50_000_000))"
        assert "Limits(response_bytes=" in capped(f"list({site}.lists)")
