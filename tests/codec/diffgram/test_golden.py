import pickle

import pytest

import sharepoint_ds as sp
from tests.codec.diffgram.canonical import GOLDEN, described
from tests.codec.diffgram.exemptions import EXEMPTIONS, cells, check_golden, decode_quietly

CASES = sorted([*GOLDEN.glob("*.xml"), *GOLDEN.glob("random/*.xml")])


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_a_golden_case_reads_as_in_dotnet_and_survives_encoding_and_pickling(path):
    dataset = check_golden(path)
    assert dataset.validate() == [] or not dataset.enforce_constraints
    for copy in (sp.decode(sp.encode(dataset)), pickle.loads(pickle.dumps(dataset))):
        assert copy == dataset
        assert described(copy) == described(dataset)  # also types, scales and deleted rows' places


def test_no_case_has_gone_missing():
    assert len(CASES) == 162
    assert set(EXEMPTIONS) - {path.stem for path in CASES} == {"spec-sharepoint"}


REFUSED = {
    "base64-invalid": "In table 'T', row 1, column 'V': 'A' is not base64",
    "boolean-capitalised": "row 1, column 'V': 'True' is not a boolean",
    "datetime-invalid": "row 1, column 'V': '2010-02-30T00:00:00Z' is not a date",
    "decimal-exponent": "row 1, column 'V': '1E3' is not a decimal",
    "doctype": "DTD",
    "int-empty": "row 1, column 'V': '' is not an integer",
    "int-not-a-number": "row 1, column 'V': 'abc' is not an integer",
    "int-overflow": "row 1, column 'V': '2147483648' .* System.Int32",
    "integer-overflow": "row 1, column 'V': '9223372036854775808' .* System.Int64",
    "keyref-unknown-key": "refer of 'FK' is 'Missing'",
    "row-order-not-a-number": "row 1: Its msdata:rowOrder",
    "schema-type-undeclared": "type 'Missing' and does not declare it",
    "sqlstring-escaped-once": "row 1, column 'V': 'a < b' is not escaped twice",
    "truncated": "cut short",
}
BROKEN_CONSTRAINTS = {
    "duplicate-key-by-case": ("T", 2, "repeats row 1"),
    "duplicate-primary-key": ("T", 2, "repeats row 1"),
    "foreign-key-orphan": ("C", 1, "matches no row of 'P'"),
    "max-length-exceeded": ("T", 1, "its max_length is"),
    "required-column-missing": ("T", 1, "may not be empty"),
}
READ_WITH_A_WARNING = {
    "datatype-not-allowed": "'System.Version', whose form is not specified",
    "datatype-unknown": "'Example.Missing', whose form is not specified",
    "error-for-unknown-row": "errors of an unknown row",
}
PLAIN_IN_MEANING = {
    "attribute-use-default": lambda ds: ds.tables[0].columns[0].default is not None,
    "implicit-nesting-without-keys": lambda ds: cells(ds, "order", "customer_Id") == [0, 0, 1],
    "own-output-datatable-namespace": lambda ds: ds.main_table == "Item",
    "own-output-object-datetimeoffset": lambda ds: cells(ds)[0] == "2010-01-02T00:00:00+02:00",
    "own-output-relative-uri": lambda ds: cells(ds) == ["../up", None],
    "own-output-two-nested-parents": lambda ds: cells(ds, "Note", "Text") == ["b", "a"],
    "relationship-camel-case-keys": lambda ds: ds.relations[0].parent_columns == ("A",),
    "relationship-comma-keys": lambda ds: ds.relations[0].parent_columns == ("A", "B"),
    "schema-type-token": lambda ds: ds.tables[0].columns[0].type == "System.String",
}


def rejected(name):
    return GOLDEN / "rejected" / f"{name}.xml"


def test_each_document_that_dotnet_refuses_has_a_verdict():
    verdicts = [*REFUSED, *BROKEN_CONSTRAINTS, *READ_WITH_A_WARNING, *PLAIN_IN_MEANING]
    assert sorted(verdicts) == sorted(path.stem for path in GOLDEN.glob("rejected/*.xml"))


@pytest.mark.parametrize("name", REFUSED)
def test_a_bad_document_is_refused(name):
    with pytest.raises(sp.DecodeError, match=REFUSED[name]):
        sp.decode(rejected(name))


@pytest.mark.parametrize("name", BROKEN_CONSTRAINTS)
def test_a_broken_constraint_is_read_and_then_reported(name):
    table, row, message = BROKEN_CONSTRAINTS[name]
    (violation,) = sp.decode(rejected(name)).validate()
    assert (violation.table, violation.row) == (table, row)
    assert message in violation.message


@pytest.mark.parametrize("name", READ_WITH_A_WARNING)
def test_what_cannot_be_understood_is_reported(name):
    with pytest.warns(sp.SharePointWarning, match=READ_WITH_A_WARNING[name]):
        assert len(sp.decode(rejected(name)).tables[0].rows) == 1


@pytest.mark.parametrize("name", PLAIN_IN_MEANING)
def test_what_only_dotnet_refuses_is_read(name):
    dataset = sp.decode(rejected(name))
    assert PLAIN_IN_MEANING[name](dataset)
    assert decode_quietly(sp.encode(dataset)) == dataset
