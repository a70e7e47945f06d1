"""The namespaces of a DiffGram, and .NET's `_xHHHH_` escapes for names that XML cannot spell."""

import re

from sharepoint_ds._xml import Element

XS_NAMESPACE = "http://www.w3.org/2001/XMLSchema"
XSI_NAMESPACE = f"{XS_NAMESPACE}-instance"
DRAFT_XS_NAMESPACE = "http://www.w3.org/2000/10/XMLSchema"
DIFFGR_NAMESPACE = "urn:schemas-microsoft-com:xml-diffgram-v1"
MSDATA_NAMESPACE = "urn:schemas-microsoft-com:xml-msdata"
MSPROP_NAMESPACE = "urn:schemas-microsoft-com:xml-msprop"
XML_NAMESPACE = "http://www.w3.org/XML/1998/namespace"
WSDL_TYPES_NAMESPACE = "http://microsoft.com/wsdl/types/"

SCHEMA_NAMESPACES = (XS_NAMESPACE, DRAFT_XS_NAMESPACE)
DIFFGR = f"{{{DIFFGR_NAMESPACE}}}"
MSDATA = f"{{{MSDATA_NAMESPACE}}}"
MSPROP = f"{{{MSPROP_NAMESPACE}}}"
XML_SPACE = f"{{{XML_NAMESPACE}}}space"

# Attributes in these say how to read an element, and are not data.
ANNOTATION_NAMESPACES = {
    *SCHEMA_NAMESPACES,
    *(f"{namespace}-instance" for namespace in SCHEMA_NAMESPACES),
    DIFFGR_NAMESPACE,
    MSDATA_NAMESPACE,
    XML_NAMESPACE,
}

_ESCAPE = re.compile("_[xX]([0-9A-Fa-f]{4}|000[0-9A-Fa-f]{5}|0010[0-9A-Fa-f]{4})_")
# .NET spells names by the fourth edition of XML 1.0. These letters, all of which that edition
# allows, stay readable. It reads an escape of any other letter as the letter.
_LETTERS = (
    "A-Za-z\xc0-\xd6\xd8-\xf6\xf8-\u0131\u0134-\u013e\u0141-\u0148\u014a-\u017e"
    "\u0391-\u03a1\u03a3-\u03ce\u0401-\u040c\u040e-\u044f\u0451-\u045c\u045e-\u0481"
    "\u05d0-\u05ea\u0621-\u063a\u0641-\u064a\u3041-\u3094\u30a1-\u30fa\u4e00-\u9fa5\uac00-\ud7a3"
)
_TO_ESCAPE = re.compile(
    rf"_(?=[xX](?:[0-9A-Fa-f]{{4}}){{1,2}}(?:_|[^{_LETTERS}0-9.-]))|^[0-9.-]|[^{_LETTERS}0-9._-]"
)


def decode_name(name: str) -> str:
    """Undo the escapes in an XML name."""
    if "_" not in name:
        return name
    name = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), name)
    return name.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "surrogatepass")


def encode_name(name: str) -> str:
    """Return the XML name for any name."""
    return _TO_ESCAPE.sub(_escape, name)


def _escape(match: re.Match[str]) -> str:
    code = ord(match[0])
    return f"_x{code:04X}_" if code <= 0xFFFF else f"_x{code:08X}_"


def split_tag(tag: object) -> tuple[str, str]:
    """Return the namespace and the local name of an element's tag or an attribute's name."""
    namespace, _, name = str(tag).rpartition("}")
    return namespace[1:], name


def identity_of(tag: object) -> tuple[str, str]:
    """Return the namespace and the unescaped name of the table or column that a tag stands for."""
    namespace, name = split_tag(tag)
    return namespace, decode_name(name)


def resolve(element: Element, qualified_name: str) -> tuple[str, str]:
    """Return the namespace and the local name that `prefix:name` means inside an element."""
    prefix, _, name = qualified_name.strip().rpartition(":")
    return element.nsmap.get(prefix or None) or "", name
