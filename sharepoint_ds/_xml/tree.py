"""Reading a parsed tree by local names, since namespaces vary between SharePoint's versions."""

from typing import TypeAlias

from lxml import etree

from sharepoint_ds._xml.markers import restore

Element: TypeAlias = etree._Element


def local(element: Element) -> str:
    """Return an element's name without its namespace."""
    return str(element.tag).rpartition("}")[2]


def children(element: Element | None, name: str) -> list[Element]:
    """Return the direct children of a name."""
    return [] if element is None else list(element.iterchildren(f"{{*}}{name}"))


def child(element: Element | None, name: str) -> Element | None:
    """Return the first direct child of a name."""
    return None if element is None else next(element.iterchildren(f"{{*}}{name}"), None)


def find(element: Element | None, name: str) -> Element | None:
    """Return the first element of a name at any depth, which may be the element itself."""
    return None if element is None else next(element.iter(f"{{*}}{name}"), None)


def text_of(element: Element | None) -> str:
    """Return all the text inside an element, or "" if there is no element."""
    return "" if element is None else restore("".join(element.itertext()))


def attributes_of(element: Element) -> dict[str, str]:
    """Return an element's attributes."""
    return {name: restore(value) for name, value in element.items()}
