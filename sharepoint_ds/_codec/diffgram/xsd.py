"""Finds the declarations of a set of XML schemas, and reads .NET's annotations on them."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from sharepoint_ds._codec.diffgram.names import (
    MSDATA,
    MSPROP,
    SCHEMA_NAMESPACES,
    decode_name,
    resolve,
    split_tag,
)
from sharepoint_ds._codec.diffgram.types import XSD_TYPES
from sharepoint_ds._codec.scalars import parse_integer
from sharepoint_ds._errors import DecodeError, excerpt
from sharepoint_ds._limits import Limits, past_limit
from sharepoint_ds._xml import Element, local, restore

_FLAGS = {"true": True, "1": True, "false": False, "0": False}


class Schemas:
    """The `xs:schema` elements of one document. Nothing that they import or include is fetched."""

    def __init__(self, roots: Sequence[Element], limits: Limits) -> None:
        self.roots = roots
        self.limits = limits
        self._visits = self._depth = 0
        self._globals: dict[tuple[str, str], dict[str, Element]] = {}
        for root in roots:
            for node in parts(root):
                kind = "type" if local(node).endswith("Type") else local(node)
                namesakes = self._globals.setdefault((kind, node.get("name", "")), {})
                namesakes.setdefault(root.get("targetNamespace", ""), node)

    def find(self, kind: str, source: Element, reference: str) -> Element:
        """Return the global type, element, attribute, group or attributeGroup that a name means."""
        namespace, name = resolve(source, reference)
        namesakes = self._globals.get((kind, name), {})
        if namespace in namesakes:
            return namesakes[namespace]
        if len(namesakes) == 1 and ":" not in reference:
            return next(iter(namesakes.values()))  # an envelope's default namespace has seeped in
        raise DecodeError(
            f"The schema uses the {kind} {excerpt(reference)} and does not declare it. "
            "Schemas that it imports or includes are never fetched: put them beside it."
        )

    def declaration(self, use: Element) -> Element:
        """Return the element, attribute or group that a node stands for: itself, or its `ref`."""
        reference = use.get("ref")
        return use if reference is None else self.find(local(use), use, reference)

    def type_of(self, node: Element, attribute: str = "type") -> Element | str | None:
        """Return the type that a node names or holds: a definition, or a built-in type's name."""
        reference = node.get(attribute)
        if reference is None:
            return next(parts(node, "simpleType", "complexType"), None)
        namespace, name = resolve(node, reference)
        declared = self._globals.get(("type", name), {})
        built_in = namespace in SCHEMA_NAMESPACES or (":" not in reference and not declared)
        if built_in and name in XSD_TYPES:
            return name
        return self.find("type", node, reference)

    def count(self, declarations: int) -> None:
        """Count declarations against the limit, since references can multiply them."""
        self._visits += declarations
        if self._visits > self.limits.schema_expansion:
            raise past_limit(self.limits, "schema_expansion", "The schema, written out in full,")

    @contextmanager
    def inside(self) -> Iterator[None]:
        """Count a level of declarations against the limit, since references can go in circles."""
        self.count(1)
        self._depth += 1
        if self._depth > self.limits.depth:
            raise past_limit(self.limits, "depth", "The nesting of the schema's declarations")
        yield
        self._depth -= 1


def parts(node: Element, *kinds: str) -> Iterator[Element]:
    """Yield a node's children in XML Schema's namespace: those of some kinds, or all."""
    for child in node:
        namespace, kind = split_tag(child.tag)
        if namespace in SCHEMA_NAMESPACES and (not kinds or kind in kinds):
            yield child


def name_of(node: Element) -> str:
    """Return the unescaped name of a declaration."""
    name = node.get("name", "").strip()
    if not name:
        raise DecodeError(
            f"The schema has an xs:{local(node)} with no name, line {node.sourceline}."
        )
    return decode_name(restore(name))


def namespace_of(declaration: Element) -> str:
    """Return the namespace in which instances of an element or an attribute travel."""
    root = next(declaration.iterancestors("{*}schema"))
    form = declaration.get("form") or root.get(f"{local(declaration)}FormDefault")
    qualified = declaration.getparent() is root or form == "qualified"
    return root.get("targetNamespace", "") if qualified else ""


def annotation(node: Element, name: str) -> str | None:
    """Return the text of a `msdata:` attribute."""
    text = node.get(MSDATA + name)
    return text and restore(text)


def flag(node: Element, attribute: str, default: bool = False) -> bool:
    """Return a boolean attribute. .NET writes some as `False`."""
    text = node.get(attribute)
    value = default if text is None else _FLAGS.get(text.strip().lower())
    if value is None:
        raise bad_attribute(node, attribute, "true or false")
    return value


def number(node: Element, attribute: str, default: int) -> int:
    """Return an attribute that holds a 64-bit integer."""
    text = node.get(attribute)
    try:
        value = default if text is None else parse_integer(text)
    except ValueError:
        raise bad_attribute(node, attribute, "an integer") from None
    if not -(2**63) <= value < 2**63:
        raise bad_attribute(node, attribute, "an integer of 64 bits")
    return value


def bad_attribute(node: Element, attribute: str, wanted: str) -> DecodeError:
    """Return the error for an attribute of the schema that is not as it should be."""
    owner = node.get("name") or node.get("ref") or f"xs:{local(node)}"
    return DecodeError(
        f"In the schema, {split_tag(attribute)[1]} of {excerpt(owner)} is "
        f"{excerpt(node.get(attribute))}, not {wanted}."
    )


def properties(*nodes: Element) -> dict[str, str]:
    """Return the extended properties on some nodes. A later node's win."""
    return {
        decode_name(name.removeprefix(MSPROP)): restore(text)
        for node in nodes
        for name, text in node.items()
        if name.startswith(MSPROP)
    }
