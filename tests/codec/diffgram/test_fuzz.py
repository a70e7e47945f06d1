"""Any input gives a DataSet or a DecodeError. `make fuzz` runs it for longer."""

import contextlib
import os
import random
import re

import pytest

import sharepoint_ds as sp
from sharepoint_ds._codec.diffgram.types import is_known
from tests.codec.diffgram.canonical import GOLDEN
from tests.codec.diffgram.exemptions import decode_quietly

ROUNDS = 20_000 if os.environ.get("HYPOTHESIS_PROFILE") == "long" else 500
SEEDS = [data for path in sorted(GOLDEN.rglob("*.xml")) if len(data := path.read_bytes()) < 6000]

# Swapping like for like leaves most documents well-formed, so that they reach the code under test.
VALUE = re.compile(rb'(?<==")[^"]*(?=")')
TEXT = re.compile(rb"(?<=>)[^<>\s][^<>]*(?=</)")
ATTRIBUTE = re.compile(rb' [\w:]+="[^"]*"')
ELEMENT = re.compile(rb"<([\w:]+)[^<>]*/>|<([\w:]+)[^<>]*>(?:(?!<\2\b).)*?</\2>", re.DOTALL)
ODD = [
    *b"- 0 -1 . 1e999 NaN _x0000_ _xD800_ &#0; &#xD800; &#32; a:b".split(),
    *[b"xs:anyType", b"System.Object[]"],
    *[b"", b" ", b"\r", b"9" * 50, b"P99999999999999Y", b"0000-00-00", b"<![CDATA[", b"<!--"],
]


def mutated(rng, pattern):
    data = rng.choice(SEEDS)
    for _ in range(rng.randint(1, 3)):
        if pattern is None:
            start = rng.randrange(len(data) + 1)
            end, new = start + rng.choice([0, 1, 9, 9999]), rng.choice([*ODD, rng.randbytes(2)])
        else:
            here = list(pattern.finditer(data, rng.randrange(len(data))))
            donors = [m[0] for m in pattern.finditer(rng.choice([data, rng.choice(SEEDS)]))]
            if not here or not donors:
                continue
            start, end = rng.choice(here[:3]).span()
            new = rng.choice(ODD if pattern in (VALUE, TEXT) and rng.random() < 0.4 else donors)
            if pattern in (ATTRIBUTE, ELEMENT):
                new = rng.choice([new, b"", new + data[start:end]])
        data = data[:start] + new + data[end:]
    return data


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["value", "text", "attribute", "element", "bytes"])
def test_a_damaged_diffgram_gives_a_result_or_a_decode_error(kind):
    pattern = {"value": VALUE, "text": TEXT, "attribute": ATTRIBUTE, "element": ELEMENT}.get(kind)
    rng = random.Random(kind)
    results = 0
    for _ in range(ROUNDS):
        data = mutated(rng, pattern)
        try:
            dataset = decode_quietly(data)
        except sp.DecodeError:
            continue
        results += 1
        dataset.validate()
        if all(is_known(column.type) for table in dataset.tables for column in table.columns):
            with contextlib.suppress(sp.EncodeError):
                assert decode_quietly(sp.encode(dataset)) == dataset, data
    assert 0 < results < ROUNDS
