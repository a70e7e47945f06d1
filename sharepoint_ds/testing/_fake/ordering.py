"""OrderBy, and the paging token that holds the last row's sort values."""

from bisect import bisect_left
from dataclasses import dataclass
from urllib.parse import parse_qsl, quote

from sharepoint_ds._xml import children
from sharepoint_ds.testing._fake.caml import comparable, is_empty, named_field
from sharepoint_ds.testing._fake.soap import BAD_PARAMETER, UNSPECIFIED, Element, SoapError
from sharepoint_ds.testing._fake.state.fields import Field
from sharepoint_ds.testing._fake.state.lists import ListState
from sharepoint_ds.testing._fake.state.records import Item

SortValue = tuple[()] | tuple[str] | tuple[float]  # the empty value sorts first
_NUMERIC = ("integer", "number", "currency", "boolean")


@dataclass(frozen=True)
class SortKey:
    """One field of an OrderBy."""

    field: Field
    descending: bool

    def value(self, item: Item) -> SortValue:
        value = self.field.get(item)
        if is_empty(value):
            return ()
        if self.field.kind == "datetime":
            return (f"{value.year:04}{value:%m%d %H:%M:%S}",)
        if self.field.kind in _NUMERIC:
            return (float(value),)
        return (comparable(self.field)(value),)

    def parse(self, text: str) -> SortValue:
        if not text:
            return ()
        return (float(text),) if self.field.kind in _NUMERIC else (text,)


@dataclass(frozen=True)
class Order:
    """The sort of a query. ID always comes last, which settles ties."""

    keys: tuple[SortKey, ...]  # those before ID
    id_descending: bool = False

    def token(self, last: Item) -> str:
        parts = ["Paged=TRUE"]
        for key in self.keys:
            text = "".join(map(str, key.value(last)))
            encoded = quote(text, safe="", errors="surrogatepass").replace(".", "%2e")
            parts.append(f"p_{key.field.name}={encoded}")
        return "&".join([*parts, f"p_ID={last.id}"])

    def position(self, token: str) -> tuple[list[SortValue], int]:
        """Return the sort values and the ID that a token holds."""
        try:
            parts = dict(parse_qsl(token, keep_blank_values=True, errors="surrogatepass"))
            return [key.parse(parts[f"p_{key.field.name}"]) for key in self.keys], int(
                parts["p_ID"]
            )
        except (KeyError, ValueError):
            raise SoapError(f"The paging token {token!r} is invalid.", BAD_PARAMETER) from None

    def sort(self, items: list[Item]) -> list[Item]:
        """Sort items that are in ID order."""
        if self.id_descending:
            items.reverse()
        for key in reversed(self.keys):
            items.sort(key=key.value, reverse=key.descending)
        return items

    def start(self, items: list[Item], token: str) -> int:
        """Return the index of the first sorted item that comes after a token."""
        values, last_id = self.position(token)

        def is_after(item: Item) -> bool:
            for key, last in zip(self.keys, values, strict=True):
                if (value := key.value(item)) != last:
                    return (value > last) != key.descending  # type: ignore[operator]
            return item.id < last_id if self.id_descending else item.id > last_id

        return bisect_left(items, True, key=is_after)


def read_order(owner: ListState, order_by: Element | None) -> Order:
    keys: list[SortKey] = []
    for reference in children(order_by, "FieldRef"):
        field = named_field(owner, reference)
        descending = reference.get("Ascending", "TRUE").upper() == "FALSE"
        if field.name == "ID":
            return Order(tuple(keys), descending)
        if field.multi or field.type == "Note":
            raise SoapError(f"The field {field.name} cannot be used to sort.", UNSPECIFIED)
        keys.append(SortKey(field, descending))
    return Order(tuple(keys))
