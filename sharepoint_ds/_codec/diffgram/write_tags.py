"""Tags as text. lxml cannot write them, since it refuses the control characters that .NET sends."""

from collections.abc import Mapping

from sharepoint_ds._codec.diffgram.names import encode_name
from sharepoint_ds._errors import EncodeError
from sharepoint_ds._xml import escape_attribute

Attributes = dict[str, str | None]


def attributes(values: Attributes) -> str:
    """Return attributes as they stand in a start tag. One that is `None` is left out."""
    present = ((name, text) for name, text in values.items() if text is not None)
    return "".join(f' {name}="{escape_attribute(text)}"' for name, text in present)


def element(tag: str, values: Attributes, inside: str = "") -> str:
    """Return an element with these attributes round some XML."""
    start = f"<{tag}{attributes(values)}"
    return f"{start}>{inside}</{tag}>" if inside else f"{start}/>"


def properties(extended: Mapping[str, str], prefix: str = "") -> Attributes:
    """Return the attributes for some extended properties."""
    if "" in extended:
        raise EncodeError("An extended property needs a name.")
    return {f"msprop:{encode_name(prefix + name)}": text for name, text in extended.items()}


def unless(value: object, default: object) -> str | None:
    """Return a setting as an attribute's text, or `None` if it goes without saying."""
    if value == default:
        return None
    return str(value).lower() if isinstance(value, bool) else str(value)
