"""The content of an element as XML text, for a cell that holds markup."""

from collections.abc import Iterator

from sharepoint_ds._codec.diffgram.names import XML_NAMESPACE, XML_SPACE, split_tag
from sharepoint_ds._codec.scalars import WHITESPACE
from sharepoint_ds._xml import Element, escape_attribute, escape_text, restore, true_namespace

Scope = dict[str | None, str]


def inner_xml(cell: Element, *, keep_blanks: bool) -> str:
    """Return what an element holds, declaring no namespace that only the envelope has use for.

    Without `keep_blanks`, blank text counts as layout, unless `xml:space` preserves it.
    """
    return "".join(_content(cell, {None: _scope(cell).get(None, "")}, keep_blanks))


def _scope(element: Element) -> Scope:
    return {prefix: true_namespace(uri or "") for prefix, uri in element.nsmap.items()}


def _content(parent: Element, scope: Scope, keep_blanks: bool) -> Iterator[str]:
    keep_blanks = keep_blanks or parent.get(XML_SPACE) == "preserve"
    yield _text(parent.text, keep_blanks)
    around = _scope(parent) if len(parent) else {}
    for element in parent:
        visible = _scope(element)
        needed = {prefix: uri for prefix, uri in visible.items() if around.get(prefix) != uri}
        namespace, name = split_tag(element.tag)
        needed[element.prefix] = namespace
        name = f"{element.prefix}:{name}" if element.prefix else name
        attributes = [
            (_attribute_name(key, visible, needed), restore(value))
            for key, value in element.items()
        ]
        declarations = [
            (f"xmlns:{prefix}" if prefix else "xmlns", uri)
            for prefix, uri in needed.items()
            if scope.get(prefix) != uri or around.get(prefix, "") != uri
        ]
        yield f"<{name}"
        yield from (f' {key}="{escape_attribute(text)}"' for key, text in declarations + attributes)
        inside = "".join(_content(element, scope | needed, keep_blanks))
        yield f">{inside}</{name}>" if inside else "/>"
        yield _text(element.tail, keep_blanks)


def _text(text: str | None, keep_blanks: bool) -> str:
    return escape_text(restore(text)) if text and (keep_blanks or text.strip(WHITESPACE)) else ""


def _attribute_name(key: str, visible: Scope, needed: Scope) -> str:
    namespace, name = split_tag(key)
    if not namespace:
        return name
    if namespace == XML_NAMESPACE:
        return f"xml:{name}"
    prefix = next(prefix for prefix, uri in visible.items() if prefix and uri == namespace)
    needed[prefix] = namespace
    return f"{prefix}:{name}"
