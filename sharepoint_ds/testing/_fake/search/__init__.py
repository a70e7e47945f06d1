"""search.asmx and spsearch.asmx, over an index that is always up to date."""

from sharepoint_ds.testing._fake.search.operations import SERVICES

__all__ = ["SERVICES"]
