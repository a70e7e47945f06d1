"""SiteData.asmx, over the same lists and change log as Lists.asmx."""

from sharepoint_ds.testing._fake.sitedata import changes, content, structures
from sharepoint_ds.testing._fake.sitedata.service import SITE_DATA

# These modules add their operations to the service as they are imported.
_PARTS = (changes, content, structures)

SERVICES = (SITE_DATA,)
