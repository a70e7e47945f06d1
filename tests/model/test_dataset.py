import pytest

import sharepoint_ds as sp

ORDERS = sp.Relation("Orders", "Customer", "Code", "Order", "Buyer")


def shop(customers=(("a",), ("b",)), orders=((1, "A"), (2, None), (3, "a")), **options):
    customer = sp.Table(
        "Customer", [sp.Column("Code", max_length=2)], customers, primary_key="Code"
    )
    order = sp.Table(
        "Order",
        [sp.Column("Id", int), sp.Column("Buyer")],
        orders,
        primary_key="Id",
        constraints=[sp.ForeignKey("Bought", "Buyer", "Customer", "Code")],
    )
    return sp.DataSet("Shop", [customer, order], relations=[ORDERS], **options)


def test_a_relation_leads_both_ways():
    dataset = shop()
    (a, b), orders = (table.rows for table in dataset.tables)
    assert [order.Id for order in dataset.children(a, "Orders")] == [1, 3]
    assert dataset.children(b, ORDERS) == ()
    assert [dataset.parent(order, "Orders") for order in orders] == [a, None, a]
    dataset.tables["Order"].delete(orders[0])
    assert [order.Id for order in dataset.children(a, "Orders")] == [3]


def test_two_parents_are_an_error_not_a_guess():
    with pytest.raises(ValueError, match="2 parents"):
        shop(customers=[("a",), ("A",)]).parent({"Buyer": "a"}, "Orders")


def test_validate_reports_each_breach_with_its_table_and_row():
    assert shop().validate() == []
    broken = shop([("a",), ("A",), ("a😀",), (None,)], [(1, "a"), (2, "z")])
    assert [str(violation) for violation in broken.validate()] == [
        "In table 'Customer', row 2: Code='A' repeats row 1, against 'Constraint1'.",
        "In table 'Customer', row 3: Code is 3 long, and its max_length is 2.",
        "In table 'Customer', row 4: Code may not be empty.",
        "In table 'Order', row 2: Buyer='z' matches no row of 'Customer', against 'Bought'.",
    ]


def test_case_sensitivity_is_inherited():
    (violation,) = shop(case_sensitive=True).validate()
    assert (violation.table, violation.row, violation.constraint) == ("Order", 1, "Bought")


def test_a_deleted_parent_leaves_orphans():
    dataset = shop()
    dataset.tables["Customer"].delete(dataset.tables["Customer"].find("a"))
    assert [violation.row for violation in dataset.validate()] == [1, 3]


def test_only_text_and_bytes_have_a_length():
    columns = [sp.Column("N", int, max_length=1), sp.Column("B", bytes, min_length=2)]
    (violation,) = sp.DataSet("D", [sp.Table("T", columns, [(1234, b"a")])]).validate()
    assert violation.message == "B is 1 long, and its min_length is 2."


def test_equality_is_by_value_in_any_order_of_tables():
    assert shop() == sp.DataSet("Shop", shop().tables[::-1], relations=[ORDERS])
    assert shop() != sp.DataSet("Shop", shop().tables)
    assert shop() != shop(orders=[])
    assert shop() != shop(extended={"a": "b"})


def test_a_link_to_nothing_is_refused():
    tables = shop().tables
    with pytest.raises(KeyError, match="no table 'Customer'"):
        sp.DataSet("Shop", tables[1:])
    with pytest.raises(KeyError, match="Did you mean 'Buyer'"):
        sp.DataSet(
            "Shop", tables, relations=[sp.Relation("R", "Customer", "Code", "Order", "Byer")]
        )
    with pytest.raises(ValueError, match="Two tables are named"):
        sp.DataSet("Shop", [tables[0], tables[0]])
    with pytest.raises(ValueError, match="as many child columns"):
        sp.Relation("R", "A", ["x", "y"], "B", "x")
    with pytest.raises(ValueError, match="delete_rule"):
        sp.ForeignKey("F", "x", "A", "x", delete_rule="cascade")


def test_reprs_show_what_is_not_the_default():
    assert repr(ORDERS) == "Relation('Orders', 'Customer', ('Code',), 'Order', ('Buyer',))"
    assert repr(shop()).startswith("<DataSet 'Shop': [<Table 'Customer': 1 column, 2 rows>, ")


def test_children_follow_edits_and_stay_in_order():
    parents = sp.Table("P", [sp.Column("K", int)], [(1,), (2,)])
    kids = sp.Table("C", [sp.Column("K", int), sp.Column("N")], [(1, "a"), (2, "b"), (1, "c")])
    dataset = sp.DataSet("D", [parents, kids], relations=[sp.Relation("R", "P", "K", "C", "K")])

    def families():
        return ["".join(kid.N for kid in dataset.children(row, "R")) for row in parents.rows]

    assert families() == ["ac", "b"]
    kids.update(kids.rows[1], {"K": 1})
    kids.add((2, "d"))
    assert families() == ["abc", "d"]
    kids.delete(kids.rows[0])
    assert families() == ["bc", "d"]


def test_a_namespace_that_is_stated_equals_one_that_is_inherited():
    def built(table=None, column=None, relation=None):
        one = sp.Table("T", [sp.Column("K", namespace=column)], namespace=table)
        link = sp.Relation("R", "T", "K", "T", "K", parent_namespace=relation)
        return sp.DataSet("D", [one], relations=[link], namespace="urn:a")

    assert built() == built("urn:a") == built(column="urn:a") == built(relation="urn:a")
    assert built("urn:b") != built() != built(column="")


def test_tables_and_relations_are_checked_for_their_type():
    with pytest.raises(TypeError, match="list of Table"):
        sp.DataSet("D", {"T": sp.Table("T", [])})
    with pytest.raises(TypeError, match="list of Relation"):
        sp.DataSet("D", relations=["R"])
