import operator
import pickle
from functools import reduce

import pytest
from lxml import etree

from sharepoint_ds import Column, F, QueryError
from sharepoint_ds._query.caml import Compiler
from sharepoint_ds._query.names import ColumnFinder

compile_caml = Compiler(ColumnFinder([Column("A", "Integer"), Column("At", "DateTime")]))


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: (F.A == 1) and (F.B == 2), "no truth value"),
        (lambda: (F.A == 1) or (F.B == 2), "no truth value"),
        (lambda: not F.A.is_null(), "no truth value"),
        (lambda: 1 < F.A < 5, "no truth value"),
        (lambda: F.A in [1, 2], "no truth value"),
        (lambda: F.A == 1 & F.B == 2, "brackets"),
        (lambda: F.A == "x" | F.B.is_null(), "brackets"),
        (lambda: (F.A == 1) & F.B, "brackets"),
        (lambda: F.A and F.B, "a column, not a condition"),
        (lambda: ~(F.A == 1), "cannot negate"),
        (lambda: F.A.is_in("abc"), "list of values"),
        (lambda: F.A.is_in(1), "list of values"),
        (lambda: F[1], "name is text"),
    ],
)
def test_what_python_would_silently_get_wrong_is_refused(build, message):
    with pytest.raises(QueryError, match=message):
        build()


def test_a_condition_reads_as_it_was_written_and_pickles():
    condition = ((F.A >= 1) | F["Due Date"].is_null()) & F.B.startswith("x")
    text = "((F.A >= 1) | (F['Due Date'].is_null())) & (F.B.startswith('x'))"
    assert repr(condition) == repr(pickle.loads(pickle.dumps(condition))) == text


def test_many_conditions_make_a_balanced_tree_of_pairs():
    tree = etree.fromstring(compile_caml(reduce(operator.or_, (F.A == n for n in range(1500)))))
    assert [int(value.text) for value in tree.iter("Value")] == list(range(1500))
    assert {len(node) for node in tree.iter("Or")} == {2}
    assert max(len(list(test.iterancestors())) for test in tree.iter("Eq")) == 11


def test_operators_that_alternate_too_deeply_are_refused():
    with pytest.raises(QueryError, match="100 levels"):
        reduce(lambda so_far, n: (so_far | (F.A == n)) & (F.A != n), range(60), F.A == 0)


def test_a_set_always_gives_the_same_request():
    assert F.A.is_in(set("hgfedcba")) == F.A.is_in(list("abcdefgh"))
