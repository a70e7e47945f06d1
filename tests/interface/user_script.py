"""What a type checker must infer for a user's script. It is checked, and never run."""

from collections.abc import Iterator
from datetime import date
from pathlib import Path
from typing import Any, assert_type
from uuid import UUID

import sharepoint_ds as sp
from sharepoint_ds import F
from sharepoint_ds.sitedata import Rights
from sharepoint_ds.testing import Cassette, FakeSite


def lists(site: sp.Site) -> None:
    tasks = assert_type(site.lists["Tasks"], sp.List)
    assert_type(tasks.id, UUID)
    assert_type(tasks.columns["Due"], sp.Column)
    late = assert_type((F.Status != "Done") & (F["Due Date"] < date.today()), sp.Condition)
    for task in tasks.items(late | F.Title.is_null(), order_by="-Due"):
        assert_type(task, sp.Row)
        assert_type(task.Title, Any)
    assert_type(tasks.add([{"Title": "Paint"}]), list[sp.Row])
    assert_type(tasks.add(tasks.items(), ignore_read_only=True), list[sp.Row])
    assert_type(next(tasks.changes()).token, str)
    assert_type(tasks.attachments(1)[0].read(), bytes)
    assert_type(site.walk(), Iterator[sp.Site])


def search(site: sp.Site) -> None:
    result = assert_type(site.search("pump", limit=None), sp.SearchResult)
    assert_type(result[0], sp.Row)
    assert_type(result.total_rows, int)
    assert_type(result.spelling_suggestion, str | None)
    assert_type(result.dataset.extended.QueryTerms, str)
    for permission in site.data.content.item("Tasks", 1).permissions or ():
        assert_type(permission.rights, Rights)


def documents(site: sp.Site) -> None:
    payload = assert_type(site.services.lists.GetList(listName="Tasks"), sp.Payload)
    dataset = assert_type(sp.decode(Path("items.xml"), schema=payload), sp.DataSet)
    assert_type(dataset.tables["Tasks"].rows[0], sp.Row)
    assert_type(sp.encode(dataset, format="rowset"), bytes)
    assert_type(sp.export(site, "backup").ok, bool)
    assert_type(sp.sync(site.lists["Tasks"], "mirror.db"), sp.Report)


def testing() -> None:
    with FakeSite() as fake, sp.Site(fake.url, cassette=Cassette("cassettes/a")) as site:
        assert_type(site, sp.Site)
        assert_type(fake.connect(), sp.Site)


def mistakes(site: sp.Site) -> None:
    """Strict mypy fails on an ignore that is not needed, so each of these must be caught."""
    sp.Sight("https://sp.example.test")  # type: ignore[attr-defined]
    site.search.hits("pump", selct=["Path"])  # type: ignore[call-arg]
    site.lists["Tasks"].items(limit="10")  # type: ignore[arg-type]
    sp.encode(sp.DataSet(), format="csv")  # type: ignore[arg-type]
