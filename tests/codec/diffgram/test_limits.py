import tracemalloc

import pytest

import sharepoint_ds as sp
from tests.codec.diffgram.documents import column, document, one_cell, schema, table


def nested(depth):
    return f"<V>{'<a>' * depth}{'</a>' * depth}</V>"


def groups(count, uses):
    """Return a schema in which each group uses the next so many times."""
    declarations = "".join(
        f'<xs:group name="g{n}"><xs:sequence>'
        + (f'<xs:group ref="g{n + 1}"/>' * uses if n < count else column())
        + "</xs:sequence></xs:group>"
        for n in range(count + 1)
    )
    return schema(table('<xs:group ref="g0"/>'), declarations=declarations)


def wide(count):
    return schema(table("".join(column(name=f"C{n}") for n in range(count))))


@pytest.mark.parametrize(
    ("name", "xml"),
    [
        ("depth", one_cell(nested(30))),
        ("depth", document(f"<T>{nested(30)}</T>" + "<T><V>filler</V></T>" * 10_000)),
        ("depth", document("", groups(30, 1))),
        ("columns", document("", wide(30))),
        ("digits", one_cell(f"<V>{'9' * 30}</V>", "anyType", "System.Numerics.BigInteger")),
        ("digits", one_cell(f"<V>0.{'9' * 30}</V>", "decimal")),
        ("schema_expansion", document("", groups(4, 2))),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_limit_refuses_by_name_and_can_be_raised(name, xml):
    with pytest.raises(sp.DecodeError, match=rf"limit of 20\..*Limits\({name}="):
        sp.decode(xml, limits=sp.Limits(**{name: 20}))
    assert sp.decode(xml).tables["T"].columns


def test_the_columns_of_a_diffgram_without_a_schema_are_limited():
    row = "".join(f"<C{n}/>" for n in range(30))
    with pytest.raises(sp.DecodeError, match="columns"):
        sp.decode(document(f"<T>{row}</T>", ""), limits=sp.Limits(columns=20))


def test_a_raised_limit_on_digits_is_not_undercut_by_pythons_own():
    xml = one_cell(f"<V>1{'0' * 5000}</V>", "anyType", "System.Numerics.BigInteger")
    dataset = sp.decode(xml, limits=sp.Limits(digits=6000))
    assert dataset.tables[0].rows[0].V == 10**5000
    assert b"1" + b"0" * 5000 in sp.encode(dataset)


SELF_DERIVED = '<xs:simpleType name="S"><xs:restriction base="S"/></xs:simpleType>'
BOMBS = {
    "deep cell": (lambda: one_cell(nested(100_000)), "depth"),
    "circular type": (
        lambda: document(
            "", schema(table('<xs:element name="V" type="S"/>'), declarations=SELF_DERIVED)
        ),
        "depth",
    ),
    "long number": (lambda: one_cell(f"<V>{'9' * 2_000_000}</V>", "long"), "digits"),
}


@pytest.mark.parametrize("bomb", BOMBS)
def test_a_bomb_is_refused_by_the_default_limits_in_little_memory(bomb):
    make, limit = BOMBS[bomb]
    xml = make()
    tracemalloc.start()
    try:
        with pytest.raises(sp.DecodeError, match=rf"Limits\({limit}="):
            sp.decode(xml)
        assert tracemalloc.get_traced_memory()[1] < 30_000_000
    finally:
        tracemalloc.stop()


def test_a_schema_that_multiplies_itself_is_refused():
    with pytest.raises(sp.DecodeError, match="schema_expansion"):
        sp.decode(document("", groups(40, 10)))


@pytest.mark.slow
def test_empty_rows_of_a_wide_table_cannot_fill_the_memory():
    with pytest.raises(sp.DecodeError, match="cells_per_byte"):
        sp.decode(document("<T/>" * 50_000, wide(2000)))


def test_nesting_past_pythons_stack_is_a_decode_error():
    with pytest.raises(sp.DecodeError, match="too deeply"):
        sp.decode(one_cell(nested(1900)), limits=sp.Limits(depth=2000))
