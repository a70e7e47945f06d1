"""What a farm can search: its managed properties and scopes."""

from dataclasses import dataclass

from sharepoint_ds._client.search.result import rows_of
from sharepoint_ds._errors import DecodeError
from sharepoint_ds._model.dataset import DataSet
from sharepoint_ds._model.named import Named
from sharepoint_ds._model.row import Row


@dataclass(frozen=True, slots=True, kw_only=True)
class ManagedProperty:
    """A property of the index. What the server does not say is `None`.

    Attributes:
        name: The name for `select`, `order_by` and restrictions in the text.
        description: What the administrator wrote of it.
        type: The .NET type, such as `"System.Int64"`.
        retrievable: Whether `select` may name it.
        full_text_queryable: Whether full-text conditions may name it.
        multi: Whether a hit can have several values for it.
    """

    name: str
    description: str | None
    type: str | None
    retrievable: bool | None
    full_text_queryable: bool | None
    multi: bool | None


@dataclass(frozen=True, slots=True, kw_only=True)
class SearchScope:
    """A part of the index, which `scope:"Name"` in the text limits a search to."""

    name: str
    description: str | None


@dataclass(frozen=True, slots=True, kw_only=True, repr=False)
class SearchMetadata:
    """The answer of GetSearchMetadata.

    Attributes:
        properties: The managed properties, by position or by name.
        scopes: The scopes, by position or by name.
        dataset: Everything that the server sent. Its columns differ between versions.
    """

    properties: Named[ManagedProperty]
    scopes: Named[SearchScope]
    dataset: DataSet

    def __repr__(self) -> str:
        return f"<SearchMetadata: {len(self.properties):,} properties, {len(self.scopes):,} scopes>"


def read_metadata(dataset: DataSet) -> SearchMetadata:
    """Type the tables, whether their columns are the specification's or the SDK reference's."""
    properties = (
        ManagedProperty(
            name=_name(row, "Properties"),
            description=row.get("Description"),
            type=row.get("Type"),
            retrievable=_flag(row, "Retrievable"),
            full_text_queryable=_flag(row, "FullTextQueryable", "AllowInFullTextQuery"),
            multi=_flag(row, "MultiValued"),
        )
        for row in rows_of(dataset, "Properties")
    )
    scopes = (
        SearchScope(name=_name(row, "Scopes"), description=row.get("Description"))
        for row in rows_of(dataset, "Scopes")
    )
    return SearchMetadata(properties=Named(properties), scopes=Named(scopes), dataset=dataset)


def _name(row: Row, table: str) -> str:
    if not row.get("Name"):
        raise DecodeError("A row of the search metadata has no name.", table=table, column="Name")
    return str(row["Name"])


def _flag(row: Row, *names: str) -> bool | None:
    value = next((row[name] for name in names if row.get(name) is not None), None)
    return None if value is None else str(value).strip().lower() in ("true", "1")
