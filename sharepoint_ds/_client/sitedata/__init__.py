"""The Site Data service: what a crawler sees of a farm, typed."""

from sharepoint_ds._client.sitedata.service import SiteData

__all__ = ["SiteData"]
