"""Whatever Search or Site Data sends, a caller gets a result or a SharePointError."""

import os
import random
import re
from contextlib import suppress

import pytest

import sharepoint_ds as sp
from sharepoint_ds._client.search import Search
from sharepoint_ds._client.sitedata import SiteData
from sharepoint_ds._client.walk import walk_webs
from sharepoint_ds._soap.web import Web
from sharepoint_ds.testing._fake.demo import demo_site

ROUNDS = 3000 if os.environ.get("HYPOTHESIS_PROFILE") == "long" else 60
ODD = [
    *("", " ", "-1", "0", "x", "1.5", "²", "9" * 30, "9" * 5000, "true", "NULL", "1;#", ";#"),
    *("9999-12-31T23:59:59-14:00", "0001-01-01T00:00:00+14:00", "{}", "http://[", "&#11;"),
    *("ID", "ows_", "ows_ID", "ScopeId", "Title", "Byte[]", "Int64[]", "Lookup", "i4", "Delete"),
]
VALUE = re.compile(
    r"(?<==&quot;).*?(?=&quot;)|(?<==&#39;).*?(?=&#39;)|(?<==\")[^\"]*|(?<=;)\w+(?=&)"
)
TEXT = re.compile(r"(?<=>)[^<>&]+(?=<)")
LEAF = re.compile(r"&lt;[\w:]+ (?:(?!&lt;).)*?/&gt;|<(\w+)>[^<]*</\1>|&lt;(\w+)&gt;.*?&lt;/\2&gt;")
NAME = re.compile(r"(?<= )[\w:]+(?==)")

READS = {
    "search": lambda web, token: Search(web)("pump", refiners="Author"),
    "query": lambda web, token: Search(web).query("pump"),
    "metadata": lambda web, token: Search(web).metadata(),
    "walk": lambda web, token: list(walk_webs(web)),
    "site": lambda web, token: (SiteData(web).site(), SiteData(web).content.site()),
    "web": lambda web, token: (SiteData(web).web(), SiteData(web).content.web_application()),
    "list": lambda web, token: (SiteData(web).lists(), SiteData(web).content.list("Tasks")),
    "items": lambda web, token: list(SiteData(web).items("Tasks")),
    "folder": lambda web, token: list(SiteData(web).content.folder("Tasks", recursive=True)),
    "attachments": lambda web, token: SiteData(web).attachments("Tasks", 1),
    "changes": lambda web, token: list(SiteData(web).changes(token)),
}


class Replayed(Web):
    """Records replies, and then gives them again in order without the cost of HTTP."""

    def __init__(self, web, replies, *, recording):
        super().__init__(web.connection, web.path)
        self.replies, self.recording = replies, recording

    def call(self, service, operation, /, **params):
        if self.recording:
            payload = super().call(service, operation, **params)
            self.replies.append(payload.content.decode())
            return payload
        if not self.replies:
            raise sp.TransportError("There are no more replies.")
        return sp.Payload(self.replies.pop(0).encode())

    def at(self, url):
        return Replayed(super().at(url), self.replies, recording=self.recording)


def damage(text, chance):
    for _ in range(chance.choice([1, 1, 3, 10])):
        pattern = chance.choice([VALUE, VALUE, TEXT, LEAF, NAME])
        if found := list(pattern.finditer(text)):
            part = chance.choice(found)
            new = chance.choice(["", part[0] * 2] if pattern is LEAF else ODD)
            text = text[: part.start()] + new + text[part.end() :]
    return text


@pytest.mark.filterwarnings("ignore::sharepoint_ds.SharePointWarning")
@pytest.mark.parametrize("name", READS)
def test_a_result_or_our_own_error(name):
    replies, chance, results = [], random.Random(name), 0
    with demo_site() as fake:
        site = fake.connect()
        token = site.data.change_token()
        fake.lists["Tasks"].update(1, {"Title": "x"})
        fake.lists["Tasks"].delete(2)
        READS[name](Replayed(site._web, replies, recording=True), token)
    for _ in range(ROUNDS):
        damaged = replies.copy()
        position = chance.randrange(len(damaged))
        damaged[position] = damage(damaged[position], chance)
        with suppress(sp.SharePointError):
            repr(READS[name](Replayed(site._web, damaged, recording=False), token))
            results += 1
    assert 0 < results < ROUNDS
