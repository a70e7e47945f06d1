"""Finds a DiffGram's schemas, and the rows of its three sections (MS-DSDG 2.3)."""

from collections.abc import Iterable

from sharepoint_ds._codec.diffgram.names import DIFFGR, SCHEMA_NAMESPACES
from sharepoint_ds._xml import Element, local

ROW_ID = f"{DIFFGR}id"
_SCHEMA_TAGS = [f"{{{namespace}}}schema" for namespace in SCHEMA_NAMESPACES]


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
    return list(diffgram.itersiblings(*_SCHEMA_TAGS, preceding=True))[::-1]


def schemas_after(diffgram: Element) -> list[Element]:
    """Return those that come after it, where a program has put them out of order."""
    return list(diffgram.itersiblings(*_SCHEMA_TAGS))


def first_schemas(root: Element) -> list[Element]:
    """Return the first schema at any depth, and its siblings."""
    first = next(root.iter(*_SCHEMA_TAGS), None)
    return [] if first is None else [first, *first.itersiblings(*_SCHEMA_TAGS)]
