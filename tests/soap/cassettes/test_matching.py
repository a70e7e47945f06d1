import base64
import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sharepoint_ds import CassetteError
from sharepoint_ds._soap.cassettes import calls
from sharepoint_ds._xml import escape_attribute, escape_text
from sharepoint_ds.testing import Cassette
from tests.soap.cassettes.exchanges import SITE, call, download, files_of, play, record, reply

WRITE = call("<updates/>", operation="UpdateListItems", writes=True)


def numbered(count):
    return [(call(f"<listName>List {n}</listName>"), reply(n)) for n in range(count)]


def test_calls_replay_in_any_order_from_any_thread(tmp_path):
    pairs = numbered(60)
    record(tmp_path, *pairs)
    cassette = Cassette(tmp_path)
    with ThreadPoolExecutor(8) as pool:
        answers = list(pool.map(lambda pair: play(cassette, pair[0]), reversed(pairs)))
    assert answers == [response for _, response in reversed(pairs)]


def test_each_request_is_parsed_a_fixed_number_of_times(tmp_path, monkeypatch):
    def parses(count):
        pairs, seen, parse = numbered(count), [], calls._xml.parse
        record(tmp_path / str(count), *pairs)
        with monkeypatch.context() as patch:
            patch.setattr(calls._xml, "parse", lambda *args: seen.append(1) or parse(*args))
            cassette = Cassette(tmp_path / str(count))
            for request, _ in pairs:
                play(cassette, request)
        return len(seen)

    assert parses(100) == 10 * parses(10) > 0


@pytest.mark.parametrize(
    ("recorded", "asked"),
    [
        ('<query><Eq a="1" b="2"/></query>', "<query>\n  <Eq b='2'  a='1'></Eq>\n</query>"),
        ("<listName>A</listName>", '<x:listName xmlns:x="urn:x">&#65;</x:listName>'),
        (
            '<queryXml>&lt;Q a="1" b="2"&gt;&lt;T&gt;x&lt;/T&gt;&lt;/Q&gt;</queryXml>',
            "<queryXml><![CDATA[<Q b='2' a='1'> <T>x</T> </Q>]]></queryXml>",
        ),
    ],
)
def test_the_spelling_of_a_request_does_not_count(tmp_path, recorded, asked):
    record(tmp_path, (call(recorded), reply("found")))
    assert play(Cassette(tmp_path), call(asked)) == reply("found")


@pytest.mark.parametrize(
    "other",
    [
        call("<v>a  b</v>"),
        call("<v>a b </v>"),
        call("<v>A b</v>"),
        call("<v>a&#xB;b</v>"),
        call("<v>a<i/> b</v>"),
        call("<v>a b</v>", operation="DeleteList"),
        call("<v>a b</v>", site=f"{SITE}/sub"),
    ],
)
def test_any_other_difference_is_a_miss(tmp_path, other):
    record(tmp_path, (call("<v>a b</v>"), reply("found")))
    with pytest.raises(CassetteError, match="no recording"):
        play(Cassette(tmp_path), other)


@given(st.text(st.characters(), max_size=8), st.sampled_from(["", "<i/>", "<i><b/> </i>"]))
def test_a_stored_request_is_its_own_canonical_form(text, markup):
    inner = f'<v a="{escape_attribute(text)}">{escape_text(text)}{markup}</v>'
    stored = calls.canonical(call(inner).body)
    assert calls.canonical(stored.encode()) == stored
    assert calls.canonical(stored.replace("\n", "\r\n").encode()) == stored


def test_a_miss_shows_the_nearest_recording(tmp_path):
    def items(name, limit):
        return call(f"<listName>{name}</listName><rowLimit>{limit}</rowLimit>")

    record(tmp_path, (items("Assets", 1), reply(1)), (items("Tasks", 2), reply(2)))
    with pytest.raises(CassetteError) as caught:
        play(Cassette(tmp_path), items("Tasks", 3))
    assert "-  <rowLimit>2</rowLimit>\n+  <rowLimit>3</rowLimit>" in str(caught.value)
    assert "Assets" not in str(caught.value)


def test_the_host_may_differ_in_requests_and_replies(tmp_path):
    def pair(origin):
        links = f"<a>{origin}/x</a><a>https://sp.example.test.example/</a><a>{SITE[:23]}:81/</a>"
        return call(f"<url>{origin}/x</url>", site=f"{origin}/sites/ops"), reply(links)

    record(tmp_path, pair("https://sp.example.test"))
    request, response = pair("http://other.example.test:8080")
    assert play(Cassette(tmp_path), request) == response
    hard_coded = call("<url>https://sp.example.test/x</url>", site="http://b.test/sites/OPS")
    assert b"http://b.test/x" in play(Cassette(tmp_path), hard_coded).body


def test_identical_calls_replay_in_order_and_then_run_out(tmp_path):
    record(tmp_path, (call(), reply(1)), (call(), reply(2)), (call(), reply(1)))
    cassette = Cassette(tmp_path)
    assert [play(cassette, call()) for _ in range(3)] == [reply(1), reply(2), reply(1)]
    with pytest.raises(CassetteError, match="used up its 3"):
        play(cassette, call())


def test_an_unchanging_read_repeats_until_a_write(tmp_path):
    record(tmp_path, (call(), reply("before")), (WRITE, reply("stored")))
    cassette = Cassette(tmp_path)
    assert play(cassette, call()) == play(cassette, call()) == reply("before")
    play(cassette, WRITE)
    for request in (call(), WRITE):
        with pytest.raises(CassetteError, match="used up"):
            play(cassette, request)


def test_only_what_is_missing_is_sent_and_added(tmp_path):
    old, new = numbered(2)
    record(tmp_path, old, mode="missing")
    cassette = Cassette(tmp_path, mode="missing")
    assert play(cassette, old[0]) == old[1]
    assert cassette._exchange(new[0], lambda: new[1]) == new[1]
    cassette._close(failed=False)
    assert [play(Cassette(tmp_path), request) for request, _ in (old, new)] == [old[1], new[1]]


def test_an_upload_is_matched_by_its_digest(tmp_path):
    def upload(content):
        return call(f"<attachment>{base64.b64encode(content).decode()}</attachment>")

    record(tmp_path, (upload(bytes(100_000)), reply("added")))
    assert sum(map(len, files_of(tmp_path).values())) < 2000
    assert play(Cassette(tmp_path), upload(bytes(100_000))) == reply("added")
    with pytest.raises(CassetteError):
        play(Cassette(tmp_path), upload(b"other"))


def test_a_download_is_matched_by_its_path(tmp_path):
    record(tmp_path, (download("a%20%23.txt"), reply(SITE)))
    assert play(
        Cassette(tmp_path), download("a%20%23.txt", site="http://b.test/sites/ops")
    ) == reply(SITE)
    with pytest.raises(CassetteError, match=r"\+path: /sites/ops/b.txt"):
        play(Cassette(tmp_path), download("b.txt"))


def test_settings_replay_as_they_were_recorded(tmp_path):
    cassette = Cassette(tmp_path, mode="record")
    assert cassette._setting("lists.page_size", 2000) == 2000
    cassette._exchange(call(), lambda: reply(1))
    cassette._close(failed=False)
    for mode in ("replay", "missing"):
        assert Cassette(tmp_path, mode=mode)._setting("lists.page_size", 4000) == 2000
    assert Cassette(tmp_path)._setting("a later one", 7) == 7
    assert Cassette(tmp_path, mode="record")._setting("lists.page_size", 4000) == 4000


def test_only_a_replay_goes_to_another_process(tmp_path):
    record(tmp_path, (call(), reply(1)))
    assert play(pickle.loads(pickle.dumps(Cassette(tmp_path))), call()) == reply(1)
    with pytest.raises(CassetteError, match="one process"):
        pickle.dumps(Cassette(tmp_path, mode="record"))
