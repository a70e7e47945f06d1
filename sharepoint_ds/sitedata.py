"""The types that `site.data` returns."""

from sharepoint_ds._client.sitedata.changes import Change, ChangePage
from sharepoint_ds._client.sitedata.content import Content, Item
from sharepoint_ds._client.sitedata.items import Items
from sharepoint_ds._client.sitedata.results import (
    Database,
    Entry,
    ListInfo,
    SiteAndWeb,
    SiteInfo,
    UrlSegments,
    WebApplication,
    WebInfo,
)
from sharepoint_ds._client.sitedata.rights import Rights
from sharepoint_ds._client.sitedata.security import (
    Group,
    Login,
    Permission,
    Policy,
    Role,
    SiteUser,
)
from sharepoint_ds._client.sitedata.service import SiteData

__all__ = [
    "Change",
    "ChangePage",
    "Content",
    "Database",
    "Entry",
    "Group",
    "Item",
    "Items",
    "ListInfo",
    "Login",
    "Permission",
    "Policy",
    "Rights",
    "Role",
    "SiteAndWeb",
    "SiteData",
    "SiteInfo",
    "SiteUser",
    "UrlSegments",
    "WebApplication",
    "WebInfo",
]
