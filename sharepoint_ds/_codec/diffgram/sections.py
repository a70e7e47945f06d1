"""Finds a DiffGram's schemas, and the rows of its three sections (MS-DSDG 2.3)."""

from collections.abc import Iterable

from sharepoint_ds._codec.diffgram.names import DIFFGR, IS_DATASET, SCHEMA_TAGS
from sharepoint_ds._xml import Element, local

ROW_ID = f"{DIFFGR}id"


class Sections:
    """The top-level rows of a `diffgr:diffgram`, and the element that holds the current ones."""

    def __init__(self, diffgram: Iterable[Element]) -> None:
        self.instance: Element | None = None
        self.current: list[Element] = []
        self.before: list[Element] = []
        self.errors: list[Element] = []
        for part in diffgram:
            if is_instance(part):
                self.instance = part
                self.current += unwrapped(part)
            elif part.tag == f"{DIFFGR}before":
                self.before += part
            elif part.tag == f"{DIFFGR}errors":
                self.errors += part
            else:
                self.current.append(part)


def is_instance(part: Element) -> bool:
    """Return whether a child of `diffgr:diffgram` is the holder of the current rows."""
    return not str(part.tag).startswith(DIFFGR) and part.get(ROW_ID) is None


def unwrapped(children: Iterable[Element]) -> list[Element]:
    """Return the rows among the holder's children, which SharePoint may wrap once more."""
    rows = list(children)
    if rows and local(rows[0]) == "DocumentElement" and rows[0].get(ROW_ID) is None:
        rows[:1] = rows[0]
    return rows


def schemas_beside(diffgram: Element) -> list[Element]:
    """Return the schemas that come before a `diffgr:diffgram` in the same parent."""
    return list(diffgram.itersiblings(*SCHEMA_TAGS, preceding=True))[::-1]


def schemas_after(diffgram: Element) -> list[Element]:
    """Return those that come after it, where a program has put them out of order."""
    return list(diffgram.itersiblings(*SCHEMA_TAGS))


def find_schemas(root: Element) -> list[Element]:
    """Return a DataSet's schema, or else the first one, at any depth and with its siblings."""
    schemas = list(root.iter(*SCHEMA_TAGS))
    marked = (xsd for xsd in schemas if any(IS_DATASET in part.attrib for part in xsd))
    found = next(marked, schemas[0] if schemas else None)
    return [] if found is None else [*schemas_beside(found), found, *schemas_after(found)]


def plain_rows(schema: Element) -> list[Element]:
    """Return the rows that follow a schema where .NET's `WriteXml` has written no DiffGram."""
    return [row for row in schema.itersiblings() if row.tag not in SCHEMA_TAGS]
