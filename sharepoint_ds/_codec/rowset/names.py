"""The names of the ADO persistence format, and those that we give to what it holds."""

from collections.abc import Collection
from itertools import chain, count

from sharepoint_ds._xml import Element, attributes_of

XDR_URI = "uuid:BDC6E3F0-6DA3-11d1-A2A3-00AA00C14882"
DT_URI = "uuid:C2F41010-65B3-11d1-A29F-00AA00C14882"
RS_URI = "urn:schemas-microsoft-com:rowset"
ROWS_URI = "#RowsetSchema"

RS = f"{{{RS_URI}}}"
DATA = f"{RS}data"
FORCE_NULL = f"{RS}forcenull"
ROW = f"{{{ROWS_URI}}}row"

FIELD_PREFIX = "ows_"  # what SharePoint puts before an internal name
NEXT_PAGE = "ListItemCollectionPositionNext"


def is_schema(tag: str) -> bool:
    """Tell whether a tag is XDR's `Schema`, whose namespace is written in several ways."""
    return tag.lower() in (
        f"{{{XDR_URI.lower()}}}schema",
        "{urn:schemas-microsoft-com:xml-data}schema",
    )


def is_row(tag: str) -> bool:
    """Tell whether a child of `rs:data` is a row. Its namespace is "#" and the schema's ID."""
    return tag.startswith("{#") or tag == "row" or tag.endswith("}row")


def dataset_name(schema: Element | None) -> str:
    """Return the name that a schema gives to the whole document."""
    attributes = {} if schema is None else attributes_of(schema)
    return attributes.get("name") or attributes.get("id") or ROWS_URI.removeprefix("#")


def unused_name(name: str, taken: Collection[str]) -> str:
    """Return the name, with a number after it if it is taken."""
    candidates = chain([name], (f"{name}_{number}" for number in count(len(taken) + 1)))
    return next(candidate for candidate in candidates if candidate not in taken)
