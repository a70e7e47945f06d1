"""Lists and libraries: reading, following changes, writing, files and history."""

from sharepoint_ds._client.lists.change_page import ChangePage
from sharepoint_ds._client.lists.collection import Lists
from sharepoint_ds._client.lists.content_types import ContentType
from sharepoint_ds._client.lists.files import Attachment
from sharepoint_ds._client.lists.items import Items
from sharepoint_ds._client.lists.list import List
from sharepoint_ds._client.lists.versions import Version
from sharepoint_ds._client.lists.views import View

__all__ = ["Attachment", "ChangePage", "ContentType", "Items", "List", "Lists", "Version", "View"]
