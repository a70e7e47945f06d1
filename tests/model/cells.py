"""Columns of every type, with strategies for their cells."""

from datetime import UTC, date, datetime, time, timedelta, timezone
from decimal import Decimal

from hypothesis import strategies as st

import sharepoint_ds as sp

ANY_TEXT = st.text(
    st.characters() | st.sampled_from("\0\x1b\x85\u2028\ud83d=-'\",\r\n"), max_size=6
)
TEXT = st.text(max_size=6)
ZONES = st.sampled_from([UTC, timezone(timedelta(hours=5.5)), timezone(timedelta(hours=-8))])


def integers(bits, signed=True):
    low = -(2 ** (bits - 1)) if signed else 0
    return st.integers(low, low + 2**bits - 1)


def decimals(digits, scales):
    return st.builds(
        lambda number, scale: Decimal(f"{number}E-{scale}"),
        st.integers(1 - 10**digits, 10**digits - 1),
        scales,
    )


def tuples(element):
    return st.lists(element, max_size=3).map(tuple)


def list_cells(text):
    """Each kind of list column, with cells whose texts come from `text`."""
    part = st.none() | text
    lookups = st.builds(sp.Lookup, integers(32), part)
    users = st.builds(sp.User, st.none() | integers(32), part, part, part)
    terms = st.builds(sp.Term, part, st.none() | st.uuids(), st.none() | integers(32))
    return {
        sp.Column("Title", "Text"): text,
        sp.Column("Count", "Integer"): integers(64),
        sp.Column("Ratio", "Number"): st.floats(),
        sp.Column("Cost", "Currency"): decimals(15, st.integers(0, 15)),
        sp.Column("Done", "Boolean"): st.booleans(),
        sp.Column("Seen", "DateTime"): st.datetimes(timezones=st.just(UTC)),
        sp.Column("Due", "DateTime", python_type=date): st.dates(),
        sp.Column("Key", "Guid"): st.uuids(),
        sp.Column("Asset", "Lookup"): lookups,
        sp.Column("Owner", "User"): users,
        sp.Column("Link", "URL"): st.builds(sp.Url, text, part),
        sp.Column("Topic", "TaxonomyFieldType"): terms,
        sp.Column("Tags", "MultiChoice"): tuples(text),
        sp.Column("Assets", "LookupMulti"): tuples(lookups),
        sp.Column("Team", "UserMulti"): tuples(users),
        sp.Column("Topics", "TaxonomyFieldTypeMulti"): tuples(terms),
    }


DATASET_CELLS = {
    sp.Column("SByte", "System.SByte"): integers(8),
    sp.Column("UInt64", "System.UInt64"): integers(64, signed=False),
    sp.Column("Big", "System.Numerics.BigInteger"): st.integers(1 - 10**76, 10**76 - 1),
    sp.Column("Single", "System.Single"): st.floats(),
    sp.Column("Decimal", "System.Decimal"): decimals(29, st.integers(0, 28)),
    sp.Column("Decimals", "System.Decimal[]"): tuples(decimals(29, st.integers(0, 28))),
    sp.Column("Naive", "System.DateTime"): st.datetimes(),
    sp.Column("Zoned", "System.DateTimeOffset"): st.datetimes(
        datetime(1, 1, 2), datetime(9999, 12, 30), timezones=ZONES
    ),
    sp.Column("Time", "time"): st.times(),
    sp.Column("Span", "System.TimeSpan"): st.timedeltas(timedelta(-10675199), timedelta(10675199)),
    sp.Column("Bytes", "System.Byte[]"): st.binary(max_size=4),
    sp.Column("Guids", "System.Guid[]"): tuples(st.none() | st.uuids()),
}

# Values for any column at all, most of which do not fit it.
STRAYS = st.sampled_from(
    [
        sp.FormulaError("512"),
        True,
        7,
        10**90,
        1.5,
        float("nan"),
        Decimal("1.5"),
        Decimal("1E-90"),
        Decimal("NaN"),
        "text",
        b"bytes",
        date(2024, 2, 29),
        datetime(2024, 2, 29, 12),
        datetime.min.replace(tzinfo=timezone(timedelta(hours=1))),
        time(12),
        timedelta.max,
        (1, "a"),
        sp.Lookup(1.5),
    ]
)


NO_STRAYS = st.nothing()


def rows_of(cells, strays=NO_STRAYS, max_size=4):
    row = st.fixed_dictionaries({c.name: st.none() | cell | strays for c, cell in cells.items()})
    names = [column.name for column in cells]
    return st.lists(row.map(lambda r: sp.Row({n: r[n] for n in names})), max_size=max_size)
