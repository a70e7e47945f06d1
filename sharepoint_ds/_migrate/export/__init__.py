"""A resumable export of lists to files, and its check."""

from sharepoint_ds._migrate.export.run import export
from sharepoint_ds._migrate.export.verification import verify

__all__ = ["export", "verify"]
