"""A list whose every answer is a saved response, served over HTTP with NTLM."""

import re
from contextlib import contextmanager

from sharepoint_ds.testing import FakeSite, Fault

_LIST = re.compile(rb"<List .*</List>", re.DOTALL)
_ENVELOPE = (
    b'<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>'
    b'<%(name)bResponse xmlns="http://schemas.microsoft.com/sharepoint/soap/"><%(name)bResult>'
    b"%(content)b</%(name)bResult></%(name)bResponse></s:Body></s:Envelope>"
)


def envelope(operation, content):
    return _ENVELOPE % {b"name": operation.encode(), b"content": content}


class CannedList:
    def __init__(self, fake):
        self.fake = fake
        self.list = fake.connect(retries=0).lists["Any"]
        fake.calls.clear()

    def answer(self, operation, *bodies, **options):
        """Queue one reply for each body. A call beyond them is a fault."""
        for body in bodies:
            self.fake.inject(Fault.reply(body, **options), operation=operation, times=1)
        return self.list

    def sent(self):
        return [call.parameters for call in self.fake.calls]


@contextmanager
def canned_list(path):
    """Serve the list whose schema is in a file: a GetList response, or a first sync."""
    content = path.read_bytes()
    web = re.search(rb'WebFullUrl="([^"]*)"', content)[1].decode()
    if b"<GetListResponse" not in content:
        content = envelope("GetList", _LIST.search(content)[0])
    with FakeSite(path=web) as fake:
        fake.inject(Fault.reply(content), operation="GetList")
        yield CannedList(fake)
