"""The site's items and files as documents, and a query's hits among them in order."""

import difflib
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from sharepoint_ds.testing._fake.search.keywords import Keywords, words
from sharepoint_ds.testing._fake.search.packet import Packet
from sharepoint_ds.testing._fake.search.state import Document, SearchState
from sharepoint_ds.testing._fake.state.farm import Farm, is_within
from sharepoint_ds.testing._fake.state.lists import ListState
from sharepoint_ds.testing._fake.state.records import Item

_INDEXED_BYTES = 100_000


@dataclass(frozen=True)
class Outcome:
    """Every hit of a query, whatever page was asked for."""

    keywords: Keywords
    hits: list[Document]
    suggestion: str


def run(farm: Farm, packet: Packet, origin: str) -> Outcome:
    state = farm.state(SearchState)
    sizes = [(each.id, len(each.items)) for web in farm.root.walk() for each in web.lists]
    site = (farm.change_number, sizes, len(state.added), list(farm.denied), origin)
    key = (site, replace(packet, start=1, count=0, tables=frozenset(), refiners=()))
    if state.last_run is None or state.last_run[0] != key:
        state.last_run = (key, _search(state, list(_documents(farm, origin)), packet))
    outcome: Outcome = state.last_run[1]
    return outcome


def values_of(document: Document, name: str) -> tuple[Any, ...]:
    value = document.properties.get(name)
    return () if value is None else value if isinstance(value, tuple) else (value,)


def refinement_token(name: str, value: object) -> str:
    return f'{name}:"ǂǂ{str(value).encode(errors="replace").hex()}"'


def _search(state: SearchState, documents: list[Document], packet: Packet) -> Outcome:
    keywords = Keywords(packet.text, state, stemming=packet.stemming, all_terms=packet.all_terms)
    found = [each for each in documents if keywords.matches(each) and _refined(each, packet)]
    hits = [
        replace(hit, properties={**hit.properties, "Rank": keywords.rank(hit)}) for hit in found
    ]
    for name, descending in reversed(packet.order or (("Rank", True),)):
        hits = _sorted(hits, name, descending)
    if packet.trim_duplicates:
        first: dict[object, Document] = {}
        for hit in hits:
            first.setdefault(hit.text or hit.properties["WorkId"], hit)
        hits = list(first.values())
    return Outcome(keywords, hits, "" if hits else _respell(keywords, documents))


def _sorted(hits: list[Document], name: str, descending: bool) -> list[Document]:
    def key(hit: Document) -> list[Any]:
        return [each.casefold() if isinstance(each, str) else each for each in values_of(hit, name)]

    return sorted(hits, key=key, reverse=descending)


def _refined(document: Document, packet: Packet) -> bool:
    def has(token: str) -> bool:
        name = token.partition(":")[0]
        return any(refinement_token(name, value) == token for value in values_of(document, name))

    return all(map(has, packet.filters))


def _respell(keywords: Keywords, documents: list[Document]) -> str:
    texts = (f"{each.properties.get('Title') or ''} {each.text}" for each in documents)
    vocabulary = sorted({word for text in texts for word in words(text)})
    asked = [word for term in keywords.terms for word in words(term)]
    nearest = [(difflib.get_close_matches(w, vocabulary, 1, 0.75) or [w])[0] for w in asked]
    return "" if nearest == asked else " ".join(nearest)


def _documents(farm: Farm, origin: str) -> Iterator[Document]:
    """Yield what the caller may read: search trims the rest without a word."""
    state = farm.state(SearchState)
    lists = [each for web in farm.root.walk() for each in web.lists if not each.hidden]
    crawled = [
        _document(owner, item, state)
        for owner in lists
        for item in owner.items.values()
        if not item.is_folder
        and not any(is_within(f"{owner.path}/{item.path}", denied) for denied in farm.denied)
    ]
    for document in (*crawled, *state.added):
        addresses = {name: document.properties[name] for name in ("Path", "SiteName")}
        absolute = {name: origin + url for name, url in addresses.items() if "://" not in url}
        yield replace(document, properties=document.properties | absolute)


def _document(owner: ListState, item: Item, state: SearchState) -> Document:
    is_file = item.content is not None
    extension = owner.fields["File_x0020_Type"].get(item)
    kind = "DocumentLibrary" if owner.is_library else "GenericList"
    title = owner.fields["Title"].get(item)
    properties = {
        "WorkId": state.work_id((owner.id, item.id)),
        "Title": title if isinstance(title, str) else item.leaf,
        "Author": tuple(dict.fromkeys([item.author.name, item.editor.name])),
        "Size": len(item.content or b""),
        "Path": f"{owner.path}/{item.path if is_file else f'DispForm.aspx?ID={item.id}'}",
        "Write": item.modified,
        "Created": item.created,
        "SiteName": owner.web.path,
        "CollapsingStatus": 0,
        "ContentClass": f"STS_ListItem_{kind}",
        "IsDocument": is_file,
        "FileExtension": extension,
        "FileType": extension,
        "Filename": item.name,
        "ListItemID": item.id,
    }
    return Document(properties, " ".join(_texts(owner, item)))


def _texts(owner: ListState, item: Item) -> Iterator[str]:
    for field in owner.own_fields:
        value = None if field.hidden or field.kind != "text" else field.get(item)
        for text in value if isinstance(value, tuple) else (value,):
            if isinstance(text, str):
                yield re.sub(r"</?\w[^<>]*>", " ", text) if field.type == "Note" else text
    if item.content and b"\0" not in (head := item.content[:_INDEXED_BYTES]):
        yield head.decode(errors="ignore")
