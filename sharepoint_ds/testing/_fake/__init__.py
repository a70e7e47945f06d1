"""A SharePoint site in a thread, for tests."""

from sharepoint_ds.testing._fake.columns import FakeColumn
from sharepoint_ds.testing._fake.fake_list import FakeList
from sharepoint_ds.testing._fake.fake_site import FakeSite
from sharepoint_ds.testing._fake.fake_web import FakeWeb
from sharepoint_ds.testing._fake.faults import Fault, Injection
from sharepoint_ds.testing._fake.server.messages import Call

__all__ = ["Call", "FakeColumn", "FakeList", "FakeSite", "FakeWeb", "Fault", "Injection"]
