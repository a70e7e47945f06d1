"""Extended properties."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NoReturn

from sharepoint_ds._errors import UnknownNameError, suggest


class Extended(Mapping[str, str]):
    """Named texts, by attribute or as an immutable mapping: `table.extended.TotalRows`."""

    __slots__ = ("_texts",)
    _texts: dict[str, str]

    def __init__(self, texts: Mapping[str, str] | Iterable[tuple[str, str]] | None = None) -> None:
        object.__setattr__(self, "_texts", dict(texts or ()))
        for name, text in self._texts.items():
            if not isinstance(name, str) or not isinstance(text, str):
                raise TypeError(f"Extended properties are text, not {name!r}: {text!r}.")

    def __getitem__(self, name: str) -> str:
        if name not in self._texts:
            raise UnknownNameError(f"There is no property {name!r}.{suggest(name, self._texts)}")
        return self._texts[name]

    def __getattr__(self, name: str) -> str:
        if name == "_texts" or (name.startswith("__") and name.endswith("__")):
            raise AttributeError(name)
        try:
            return self[name]
        except UnknownNameError as error:
            raise AttributeError(str(error)) from None

    def get(self, name: str, default: Any = None) -> Any:
        """Return a property's text, or `default` if there is none."""
        return self._texts.get(name, default)

    def __contains__(self, name: object) -> bool:
        return name in self._texts

    def __iter__(self) -> Iterator[str]:
        return iter(self._texts)

    def __len__(self) -> int:
        return len(self._texts)

    def __hash__(self) -> int:
        return hash(frozenset(self._texts.items()))

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("Extended properties cannot be changed in place.")

    def __reduce__(self) -> tuple[Any, ...]:
        return Extended, (self._texts,)

    def __dir__(self) -> list[str]:
        return [*filter(str.isidentifier, self._texts), "get", "items", "keys", "values"]

    def __repr__(self) -> str:
        return f"Extended({self._texts!r})"
