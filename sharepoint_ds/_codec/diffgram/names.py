"""The namespaces of a DiffGram, and .NET's `_xHHHH_` escapes for names that XML cannot spell."""

import re
from functools import lru_cache
from xml.parsers import expat

from sharepoint_ds._xml import Element, true_namespace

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
DIFFGRAM = f"{DIFFGR}diffgram"
IS_DATASET = f"{MSDATA}IsDataSet"
SCHEMA_TAGS = [f"{{{namespace}}}schema" for namespace in SCHEMA_NAMESPACES]

# Attributes in these say how to read an element, and are not data.
ANNOTATION_NAMESPACES = {
    *SCHEMA_NAMESPACES,
    *(f"{namespace}-instance" for namespace in SCHEMA_NAMESPACES),
    DIFFGR_NAMESPACE,
    MSDATA_NAMESPACE,
    XML_NAMESPACE,
}

_ESCAPE = re.compile("_[xX]([0-9A-Fa-f]{4}|000[0-9A-Fa-f]{5}|0010[0-9A-Fa-f]{4})_")
_MAY_NEED_ESCAPE = re.compile(
    r"(_(?=[xX](?:[0-9A-Fa-f]{4}){1,2}(?![A-Za-z0-9.-])(?!\Z)))|^[0-9.-]|[^A-Za-z0-9._-]"
)


def decode_name(name: str) -> str:
    """Undo the escapes in an XML name."""
    if "_" not in name:
        return name
    name = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), name)
    return name.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "surrogatepass")


def encode_name(name: str) -> str:
    """Return the XML name for any name."""
    return _MAY_NEED_ESCAPE.sub(_escape, name)


def _escape(match: re.Match[str]) -> str:
    code = ord(match[0])
    if code > 0x7F and _is_name(match[0] if match.start() == 0 else f"a{match[0]}"):
        return match[0]
    return f"_x{code:04X}_" if code <= 0xFFFF else f"_x{code:08X}_"


@lru_cache(maxsize=4096)
def _is_name(text: str) -> bool:
    """.NET finds a cell only if it is escaped just as .NET would, by XML 1.0's fourth edition.

    expat has that edition's list of letters, where libxml2 has the fifth's.
    """
    try:
        expat.ParserCreate().Parse(f"<{text}/>", True)
    except (expat.ExpatError, UnicodeError):
        return False
    return True


def split_tag(tag: object) -> tuple[str, str]:
    """Return the namespace and the local name of an element's tag or an attribute's name."""
    namespace, _, name = str(tag).rpartition("}")
    return true_namespace(namespace[1:]), name


def identity_of(tag: object) -> tuple[str, str]:
    """Return the namespace and the unescaped name of the table or column that a tag stands for."""
    namespace, name = split_tag(tag)
    return namespace, decode_name(name)


def resolve(element: Element, qualified_name: str) -> tuple[str, str]:
    """Return the namespace and the local name that `prefix:name` means inside an element."""
    prefix, _, name = qualified_name.strip().rpartition(":")
    return true_namespace(element.nsmap.get(prefix or None) or ""), name
