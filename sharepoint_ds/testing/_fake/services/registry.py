"""Every service of the fake site."""

from sharepoint_ds.testing._fake import search, sitedata
from sharepoint_ds.testing._fake.services import (
    attachments,
    authentication,
    batches,
    changes,
    history,
    items,
    lists,
    views,
    webs,
)

# These modules add their operations to the Lists service as they are imported.
_LISTS_PARTS = (attachments, batches, changes, history, items)

SERVICES = (
    lists.LISTS,
    views.VIEWS,
    webs.WEBS,
    webs.SITES,
    authentication.AUTHENTICATION,
    *search.SERVICES,
    *sitedata.SERVICES,
)
BY_NAME = {service.name: service for service in SERVICES}
BY_FILE = {service.file.lower(): service for service in SERVICES}
