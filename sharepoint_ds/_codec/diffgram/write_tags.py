"""Tags as text. lxml cannot write them, since it refuses the control characters that .NET sends."""

from collections.abc import Mapping

from sharepoint_ds._codec.diffgram.names import encode_name
from sharepoint_ds._errors import EncodeError
from sharepoint_ds._xml import write_attributes

Attributes = dict[str, str | None]


def element(tag: str, values: Attributes, inside: str = "") -> str:
    """Return an element with these attributes round some XML."""
    start = f"<{tag}{write_attributes(values)}"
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
