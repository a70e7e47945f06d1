import pickle

import pytest

import sharepoint_ds as sp
from sharepoint_ds.testing import Fault
from tests.client.canned import results

EVERY = list(range(1, 24))


def sizes(hits):
    return [hit.Size for hit in hits]


def serve(fake, *pages, **options):
    for page in pages:
        fake.inject(results(page, **options), times=1)


@pytest.mark.parametrize("cap", [1, 5, 23, 500])
@pytest.mark.parametrize("estimate", [False, True])
def test_every_hit_once_whatever_the_cap_and_the_total(fake, search, cap, estimate):
    fake.configure_search(page_cap=cap, estimate=estimate)
    result = search("pump", limit=None)
    assert (sizes(result), result.repeats_dropped, result.stalled) == (EVERY, 0, False)
    assert (result.total_rows, result.is_total_rows_exact) == (23 + 11 * estimate, not estimate)


def test_overlapping_pages_are_counted(fake, search):
    fake.configure_search(page_cap=5, overlap=2)
    result = search("pump", limit=None)
    assert (sizes(result), result.repeats_dropped) == (EVERY, 2)
    assert repr(result) == "<SearchResult: 23 of about 23 hits, repeats dropped: 2>"
    assert sizes(search("pump", limit=6)) == EVERY[:6]


def test_a_total_that_is_too_low_does_not_end_the_read(fake, search):
    serve(fake, [1, 2], [3], [4], [], total="2", exact="True")
    assert [hit.WorkId for hit in search("pump", limit=None)] == [1, 2, 3, 4]


def test_a_whole_page_of_repeats_is_not_the_end(fake, search):
    serve(fake, [1, 2], [1, 2], [3, 3], [2], [])
    result = search("pump", limit=None)
    assert ([hit.WorkId for hit in result], result.repeats_dropped) == ([1, 2, 3], 4)


def test_a_server_that_ignores_start_at_stops_the_read_loudly(fake, search):
    fake.configure_search(page_cap=5, ignore_start_at=True)
    with pytest.warns(sp.SharePointWarning, match="stopped at 5 of about 23"):
        result = search("pump", limit=None)
    assert (sizes(result), result.stalled, len(fake.calls)) == (EVERY[:5], True, 4)
    assert search("pump").stalled


def test_repeats_past_an_exact_total_are_the_end(fake, search):
    fake.configure_search(ignore_start_at=True)
    result = search("pump", limit=None)
    assert (sizes(result), result.stalled, result.repeats_dropped) == (EVERY, False, 0)


@pytest.mark.parametrize(
    ("options", "expected", "calls"),
    [
        ({"limit": 0}, [], 1),
        ({"limit": 7}, EVERY[:7], 1),
        ({"limit": 7, "page_size": 3}, EVERY[:7], 3),
        ({"start": 21}, [21, 22, 23], 2),
        ({"start": 99}, [], 1),
    ],
)
def test_limit_and_start(fake, search, options, expected, calls):
    result = search("pump", **options)
    assert (sizes(result), result.total_rows, len(fake.calls)) == (expected, 23, calls)


def test_hits_without_an_id_are_told_apart_by_path(fake, search):
    page = [f"<WorkId>0</WorkId><Path>{path}</Path>" for path in "aba"]
    serve(fake, page, [], columns=["WorkId:long", "Path:string"])
    assert [hit.Path for hit in search("pump")] == ["a", "b"]


def test_columns_that_differ_between_pages_lose_nothing(fake, search):
    serve(fake, [1], columns=["WorkId:long", "Size:string"])
    later = "<SIZE>7</SIZE><Title>B</Title><WorkId>2</WorkId>"
    serve(fake, [later], [], columns=["SIZE:long", "Title:string", "WorkId:long"])
    result = search("pump")
    assert result.to_arrow().to_pylist() == [
        {"WorkId": 1, "Size": None, "Title": None},
        {"WorkId": 2, "Size": 7, "Title": "B"},
    ]


def test_hits_in_a_table_of_another_name_are_not_an_empty_result(fake, search):
    fake.inject(Fault.rewrite(lambda body: body.replace(b"RelevantResults", b"Table")))
    assert sizes(search("pump")) == EVERY


def test_the_lazy_form_fetches_only_what_is_read(fake, search):
    hits = search.hits("pump", page_size=10)
    assert fake.calls == []
    assert (next(iter(hits)).Size, len(fake.calls)) == (1, 1)
    assert [len(page) for page in hits.pages()] == [10, 10, 3]
    assert hits.to_pandas()["Size"].tolist() == hits.to_arrow()["Size"].to_pylist() == EVERY


@pytest.mark.parametrize("read", [list, lambda hits: hits.to_arrow()])
def test_the_lazy_form_warns_where_it_has_no_count_to_show(fake, search, read):
    fake.configure_search(page_cap=5, overlap=2)
    with pytest.warns(sp.SharePointWarning, match="repeated 2 of its hits"):
        assert len(read(search.hits("pump"))) == 23
    assert sum(page.repeats_dropped for page in search.hits("pump").pages()) == 2


def test_a_result_is_a_sequence_that_pickles(search):
    result = search("pump", limit=3)
    assert (sizes(result[1:]), result[-1].Size) == ([2, 3], 3)
    copy = pickle.loads(pickle.dumps(result))
    assert (copy, copy[0].size) == (result, 1)
