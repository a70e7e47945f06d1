import base64

import pytest

from sharepoint_ds import CassetteError, SharePointWarning
from sharepoint_ds._soap.exchange import Response
from sharepoint_ds.testing import Cassette
from tests.soap.cassettes.exchanges import call, download, files_of, play, record, reply

SCRUB = {
    "Roe, Ann": "One, User",
    "O'Hara & Søn": "Acme Ltd",
    "CORP\\aroe": "EXAMPLE\\user1",
    "Tim": "Kim",
    "sharepoint": "intranet",
    "a;b team": "c;d crew",
}


@pytest.mark.parametrize(
    ("sent", "kept"),
    [
        ("12;#Roe, Ann", "12;#One, User"),
        (
            "12;#Roe,, Ann,#CORP\\aroe,#,#,#Roe,, Ann",
            "12;#One,, User,#EXAMPLE\\user1,#,#,#One,, User",
        ),
        ("1;#a;;b team;#2;#x", "1;#c;;d crew;#2;#x"),
        ("i:0#.w|corp\\aroe", "i:0#.w|example\\user1"),
        ("CORP\\AROE", "EXAMPLE\\USER1"),
        ("vti_author:SR|CORP\\\\aroe", "vti_author:SR|EXAMPLE\\\\user1"),
        ("?account=CORP%5Caroe", "?account=EXAMPLE%5Cuser1"),
        ("p_Title=Roe%2c%20Ann", "p_Title=One%2C%20User"),
        ("/Roe,%20Ann.docx", "/One%2C%20User.docx"),
        ("Source=Roe%252C%2520Ann", "Source=One%252C%2520User"),
        ("k=Roe,+Ann", "k=One,+User"),
        ("Roe_x002c__x0020_Ann", "One_x002c__x0020_User"),
        ("Roe,&amp;nbsp;Ann", "One, User"),
        ("O'Hara &amp; Søn", "Acme Ltd"),
        ("O&apos;Hara &#38; S&#xF8;n", "Acme Ltd"),
        ("O&amp;#39;Hara &amp;amp; Søn", "Acme Ltd"),
        ("O&amp;amp;#39;Hara &amp;amp;amp; S&amp;amp;#248;n", "Acme Ltd"),
        ("O%27Hara%20%26%20S%C3%B8n", "Acme%20Ltd"),
        ("O'HARA &amp; SØN", "ACME LTD"),
        ("<c0>Roe</c0>, <c1>Ann</c1>", "<c0>One, User</c0><c1></c1>"),
        ("&lt;c0&gt;Roe&lt;/c0&gt;, Ann", "&lt;c0&gt;One, User&lt;/c0&gt;"),
        ("Tim, tim_x and x%20Tim; DateTime", "Kim, kim_x and x%20Kim; DateTime"),
        ("http://SHAREPOINT01/ http://sharepoint/", "http://INTRANET01/ http://intranet/"),
    ],
)
def test_a_name_goes_in_every_spelling_and_the_call_still_replays(tmp_path, sent, kept):
    record(tmp_path, (call(f"<v>{sent}</v>"), reply(sent)), scrub=SCRUB)
    stored = b"".join(files_of(tmp_path).values()).lower()
    assert [word for word in (b"roe", b"hara", b"corp", b"team") if word in stored] == []
    assert play(Cassette(tmp_path, scrub=SCRUB), call(f"<v>{sent}</v>")) == reply(kept)
    assert play(Cassette(tmp_path), call(f"<v>{kept}</v>")) == reply(kept)


def test_addresses_and_headers_are_scrubbed(tmp_path):
    site, scrub = "https://sp.contoso.test/sites/Contoso%20HR", {"contoso": "fabrikam"}
    moved = reply("", Location="https://login.contoso.test/")
    record(tmp_path, (call(site=site), moved), (download("a", site=site), reply(1)), scrub=scrub)
    assert b"contoso" not in b"".join(files_of(tmp_path).values()).lower()
    replayed = play(Cassette(tmp_path), call(site="https://x.test/sites/fabrikam%20HR"))
    assert replayed.headers["Location"] == "https://login.fabrikam.test/"
    assert play(Cassette(tmp_path, scrub=scrub), download("a", site=site)) == reply(1)


def test_a_stand_in_that_holds_the_name_is_not_scrubbed_twice(tmp_path):
    scrub = {"Ann": "Ann Example"}
    record(tmp_path, (call("<v>Ann</v>"), reply(1)), scrub=scrub)
    assert play(Cassette(tmp_path, scrub=scrub), call("<v>Ann Example</v>")) == reply(1)


def test_the_longer_name_wins(tmp_path):
    record(tmp_path, (call(), reply("Ann Roe, Ann")), scrub={"Ann": "Kim", "Ann Roe": "User One"})
    assert play(Cassette(tmp_path), call()) == reply("User One, Kim")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_text_files_are_scrubbed_both_ways(tmp_path, encoding):
    def upload(text):
        return call(f"<attachment>{base64.b64encode(text.encode(encoding)).decode()}</attachment>")

    file = Response(status=200, body="By Tim".encode(encoding))
    record(tmp_path, (download("a"), file), (upload("By Tim"), reply(1)), scrub=SCRUB)
    assert play(Cassette(tmp_path), download("a")).body == "By Kim".encode(encoding)
    assert play(Cassette(tmp_path), upload("By Kim")) == reply(1)


def test_a_name_in_a_binary_file_is_reported(tmp_path):
    file = Response(status=200, body=b"\xd0\xcf\x11" + "Roe, Ann".encode("utf-16-le"))
    with pytest.warns(SharePointWarning, match="still holds 'Roe, Ann' inside the file .*a.doc"):
        record(tmp_path, (download("a.doc"), file), scrub=SCRUB)
    assert play(Cassette(tmp_path), download("a.doc")) == file


def test_a_stand_in_that_breaks_a_column_name_is_an_error(tmp_path):
    with pytest.raises(CassetteError, match="one plain word"):
        record(tmp_path, (call(), reply('<r ows_Contoso="1"/>')), scrub={"Contoso": "Acme Ltd"})


@pytest.mark.parametrize("scrub", [{"": "x"}, {"x": ""}, {"x": "R&D"}, {"x": "O'Neil"}, {"x": 1}])
def test_unusable_pairs_are_refused(tmp_path, scrub):
    with pytest.raises(ValueError, match="stand-in"):
        Cassette(tmp_path, mode="record", scrub=scrub)


def test_a_stand_in_is_never_sent_to_the_real_site(tmp_path):
    record(tmp_path, (call(), reply("Roe, Ann")), scrub=SCRUB)
    cassette = Cassette(tmp_path, mode="missing", scrub=SCRUB)
    play(cassette, call())
    with pytest.raises(CassetteError, match="stand-in 'One, User'"):
        play(cassette, call("<Field>One, User</Field>", writes=True))


def test_a_web_page_loses_its_tokens_and_keeps_its_title(tmp_path):
    page = (
        b"<html><title>Sign In</title><script>var digest = 'secret';</script>"
        b'<input type="hidden" name="__VIEWSTATE" value="secret"><input value=secret></html>'
    )
    headers = {"Content-Type": "text/html", "SPRequestGuid": "secret", "Set-Cookie": "secret"}
    record(tmp_path, (call(), Response(status=200, headers=headers, body=page)))
    assert b"secret" not in b"".join(files_of(tmp_path).values())
    assert b"<title>Sign In</title>" in play(Cassette(tmp_path), call()).body
