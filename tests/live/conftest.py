"""A read-only suite for a real farm. Without an address it runs against the fake site.

SHAREPOINT_LIVE_URL        the site; the account is in SHAREPOINT_USERNAME, _PASSWORD and _AUTH
SHAREPOINT_LIVE_LIST       the list to read; by default the largest of at most 2,000 items
SHAREPOINT_LIVE_QUERY      a search that has hits; by default the site's title
SHAREPOINT_LIVE_CASSETTE   a folder to record into, or with no address to replay
SHAREPOINT_LIVE_SCRUB      a JSON file that maps names to their stand-ins

The address has a variable of its own, so that SHAREPOINT_URL never turns a test run on a farm.
"""

import contextlib
import json
import os
from pathlib import Path

import pytest

import sharepoint_ds as sp
from sharepoint_ds.testing import Cassette
from sharepoint_ds.testing._fake.demo import demo_site

LARGEST_LIST = 2000


def setting(name):
    return os.environ.get(f"SHAREPOINT_{name}") or None


@contextlib.contextmanager
def connect():
    url, folder, scrub_file = setting("LIVE_URL"), setting("LIVE_CASSETTE"), setting("LIVE_SCRUB")
    scrub = json.loads(Path(scrub_file).read_bytes()) if scrub_file else None
    if url:
        cassette = folder and Cassette(folder, mode="record", scrub=scrub, note="The live suite.")
        account = {name: setting(name.upper()) for name in ("username", "password", "auth")}
        try:
            site = sp.Site(url, **account, verify=setting("CA_FILE") or True, cassette=cassette)
        except (sp.SharePointError, ValueError) as error:
            # With a traceback, pytest would print the arguments of Site, the password among them.
            raise pytest.fail.Exception(str(error), pytrace=False) from None
        yield site
    elif folder:
        address = json.loads(Path(folder, "index.json").read_bytes())["address"]
        yield sp.Site(address, cassette=Cassette(folder, scrub=scrub))
    else:
        with demo_site() as fake:
            yield fake.connect()


@pytest.fixture(scope="package")
def site():
    """One sign-in for the whole suite, so that a wrong password costs one failed logon.

    The cassette is saved even if tests fail: that is when it has most to tell.
    """
    if setting("LIVE_URL") and os.environ.get("PYTEST_XDIST_WORKER"):
        pytest.fail("Run the live suite in one process, without -n.", pytrace=False)
    with connect() as site, site:
        yield site


@pytest.fixture(scope="package")
def source(site):
    if title := setting("LIVE_LIST"):
        return site.lists[title]
    fit = [each for each in site.lists if not each.hidden and 0 < each.item_count <= LARGEST_LIST]
    if not fit:
        pytest.skip("no list of a handy size: name one in SHAREPOINT_LIVE_LIST")
    return max(fit, key=lambda each: each.item_count)


@pytest.fixture(scope="package")
def rows(source):
    found = list(source.items(include_folders=True))
    return found or pytest.skip(f"the account sees no item of {source.title}")


@pytest.fixture(scope="package")
def query(site):
    return setting("LIVE_QUERY") or site.title
