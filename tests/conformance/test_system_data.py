"""The real System.Data writes DataSets that we read equal, and reads ours equal."""

import json
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from uuid import UUID

import pytest

import sharepoint_ds as sp
from sharepoint_ds._codec.diffgram.types import SCALARS
from tests.codec.diffgram.canonical import comparable, described, differences
from tests.codec.diffgram.exemptions import (
    NEVER_READ_BACK,
    READ_BACK_DIFFERENTLY,
    check_golden,
    decode_quietly,
)

pytestmark = pytest.mark.slow

SEED = 4  # with some others, Mono's generator fails on comparing the cells of an Object column


@pytest.fixture
def read_back(oracle, tmp_path):
    """Return, for each DataSet that System.Data reads differently from our encoding, where."""

    def read(datasets):
        folder = tmp_path / "ours"
        folder.mkdir()
        for name, dataset in datasets.items():
            (folder / f"{name}.xml").write_bytes(sp.encode(dataset))
        theirs = json.loads(oracle("dump-many", folder))
        found = {
            name: differences(described(dataset), comparable(theirs[name]))
            for name, dataset in datasets.items()
        }
        return {name: [place for place, _, _ in each] for name, each in found.items() if each}

    return read


def test_500_random_datasets_both_ways(oracle, read_back, tmp_path):
    oracle("generate", str(SEED), "500", tmp_path)
    datasets = {path.stem: check_golden(path) for path in tmp_path.glob("*.xml")}
    assert len(datasets) == 500
    assert read_back(datasets) == {}


def test_our_encoding_of_the_golden_cases(shared, read_back):
    golden = shared / "dotnet/golden"
    paths = [*golden.glob("*.xml"), *golden.glob("random/*.xml")]
    datasets = {path.stem: decode_quietly(path) for path in paths if path.stem != NEVER_READ_BACK}
    assert len(datasets) == 164
    assert read_back(datasets) == READ_BACK_DIFFERENTLY


SAMPLES = {
    str: 'a <&"\r\n\t\x01 b',
    bool: True,
    int: 100,
    float: 0.5,
    Decimal: Decimal("1.5000"),
    datetime: datetime(2020, 1, 2, 3, 4, 5),
    timedelta: timedelta(1, 2, 3),
    UUID: UUID(int=5),
    bytes: b"\xff\0a",
    "System.Char": "x",
    "System.Uri": "http://example.test/a",
    "System.DateTimeOffset": datetime(2020, 1, 1, tzinfo=UTC),
}


def dataset_of(columns, rows, **options):
    return sp.DataSet("D", [sp.Table("T", columns, rows, **options)], namespace="urn:a")


def test_every_type_in_every_mapping(read_back):
    datasets = {}
    for kind in SCALARS:
        for mapping in ("Element", "Attribute", "Hidden", "SimpleContent"):
            column = sp.Column("V", kind, mapping=mapping)
            row = {"V": SAMPLES.get(kind, SAMPLES[column.python_type])}
            rows = [row, {}, sp.RowChange("modified", row, row, column_errors={"V": "wrong"})]
            datasets[f"{kind}-{mapping}"] = dataset_of([column], rows)
    del datasets["System.Char-SimpleContent"]  # no DataTable can have such a column
    assert read_back(datasets) == {}


def test_what_the_generator_never_makes(read_back):
    letters = [f"{chr(code)}{code}{chr(code)}" for code in range(0xA0, 0x3100, 23)]
    arrays = {
        "System.String[]": (" ", "", "\r\n", None),
        "System.Char[]": ("a",),
        "System.Guid[]": (UUID(int=1),),
        "System.Int32[][]": ((1,), (2, 3)),
        "System.Object[]": (1, "a", UUID(int=1), None),
    }
    datasets = {
        "letters": dataset_of([sp.Column(name, int) for name in letters], [range(len(letters))]),
        **{kind: dataset_of([sp.Column("V", kind)], [(cell,)]) for kind, cell in arrays.items()},
    }
    datasets["no-uri"] = dataset_of([sp.Column("V")], [("a",)], namespace="My Größe")
    for mapping in ("Element", "Attribute", "Hidden"):
        for namespace in ("", "urn:a", "urn:b"):
            key = sp.Column("V", mapping=mapping, namespace=namespace, max_length=4, default="d")
            columns = [sp.Column("A"), key, sp.Column("B", mapping="Attribute")]
            datasets[mapping + namespace[4:]] = dataset_of(
                columns, [("a", "v", "b")], primary_key="V"
            )
    assert read_back(datasets) == {}
