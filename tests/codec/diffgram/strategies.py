"""Random DataSets, with every type, mapping, row state and kind of link."""

import re
from datetime import datetime, timedelta, timezone

from hypothesis import strategies as st

import sharepoint_ds as sp

# Two surrogates in a row would be one character to any reader.
texts = st.text(
    st.characters(exclude_categories=()) | st.sampled_from(' \t\r\n<&"\0'), max_size=6
).filter(lambda text: not re.search("[\ud800-\udbff][\udc00-\udfff]", text))
names = st.one_of(
    texts.filter(bool), st.sampled_from(["T", "T1", "V", "_x0020_", "_x0020 ", "xmlns", "a b"])
)
properties = st.dictionaries(names, texts, max_size=1)
namespaces = st.sampled_from(["", "urn:a", "urn:b"])
offsets = st.integers(-14 * 60, 14 * 60).map(lambda minutes: timezone(timedelta(minutes=minutes)))
decimals = st.decimals(-(10**20), 10**20, allow_nan=False, places=4)

SCALARS = {
    "System.String": texts,
    "System.Char": st.characters(max_codepoint=0xFFFF),
    "System.Boolean": st.booleans(),
    "System.Byte": st.integers(0, 255),
    "System.Int64": st.integers(-(2**63), 2**63 - 1),
    "System.Numerics.BigInteger": st.integers(),
    "System.Single": st.floats(width=32),
    "System.Double": st.floats(),
    "System.Decimal": decimals,
    "System.DateTime": st.datetimes(timezones=st.none() | offsets),
    "System.DateTimeOffset": st.datetimes(timezones=offsets),
    "System.TimeSpan": st.timedeltas(timedelta(days=-(10**7)), timedelta(days=10**7)),
    "System.Guid": st.uuids(),
    "System.Byte[]": st.binary(max_size=8),
    "System.Uri": texts,
    "System.Data.SqlTypes.SqlString": texts,
    "System.Data.SqlTypes.SqlDateTime": st.datetimes(datetime(1753, 1, 1)),
}
OTHERS = {
    "System.Object": st.one_of(*SCALARS.values()),
    "System.String[]": st.lists(st.none() | texts, max_size=3).map(tuple),
    "System.Double[]": st.lists(st.floats(), max_size=3).map(tuple),
    "System.Object[]": st.lists(texts | st.uuids() | decimals, max_size=3).map(tuple),
}
VALUES = SCALARS | OTHERS


@st.composite
def columns(draw, name):
    kind = draw(st.sampled_from(list(VALUES)))
    mappings = ["Element", "Attribute", "Hidden"] if kind in SCALARS else ["Element"]
    return sp.Column(
        name,
        kind,
        mapping=draw(st.sampled_from(mappings)),
        title=draw(st.none() | texts),
        nullable=draw(st.booleans()),
        default=draw(st.none() | SCALARS.get(kind, st.none())),
        extended=draw(properties),
    )


@st.composite
def tables(draw, name, home, foreign_keys):
    own = [draw(columns(f"{name}.")) for name in draw(st.lists(names, max_size=3, unique=True))]
    keys = [sp.Column("Key", int), sp.Column("Parent", int)]
    row = st.fixed_dictionaries(
        {
            **{column.name: st.none() | VALUES[column.type] for column in own},
            "Key": st.integers(0, 3),
            "Parent": st.none() | st.integers(0, 3),
        }
    )
    errors = {"error": st.none() | texts, "column_errors": st.dictionaries(st.just("Key"), texts)}
    record = st.one_of(
        row,
        st.builds(sp.RowChange, st.sampled_from(["added", "unchanged"]), row, **errors),
        st.builds(sp.RowChange, st.just("modified"), row, row, **errors),
        st.builds(sp.RowChange, st.just("deleted"), st.none(), row, **errors),
    )
    return sp.Table(
        name,
        draw(st.permutations(own + keys)),
        draw(st.lists(record, max_size=4)),
        primary_key="Key",
        constraints=foreign_keys,
        namespace=draw(st.none() | namespaces.filter(lambda namespace: namespace != home)),
        locale=draw(st.sampled_from([None, "", "de-DE"])),
        case_sensitive=draw(st.none() | st.booleans()),
        extended=draw(properties),
    )


@st.composite
def datasets(draw):
    home = draw(namespaces)
    table_names = draw(st.lists(names, max_size=3, unique=True))
    made, relations = [], []
    for name in table_names:
        parent = draw(st.sampled_from(table_names))
        keys = []
        if draw(st.booleans()):
            keys.append(sp.ForeignKey("FK", "Parent", parent, "Key", extended=draw(properties)))
        if draw(st.booleans()):
            options = {"nested": draw(st.booleans()), "extended": draw(properties)}
            relations.append(sp.Relation(f"to {name}", parent, "Key", name, "Parent", **options))
        made.append(draw(tables(name, home, keys)))
    return sp.DataSet(
        f"{draw(names)} as a set",
        made,
        relations=relations,
        namespace=home,
        extended=draw(properties),
        enforce_constraints=draw(st.booleans()),
    )
