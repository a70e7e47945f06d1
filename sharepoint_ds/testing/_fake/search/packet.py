"""Reading a QueryPacket. An option that the fake would ignore is a fault."""

import re
from dataclasses import dataclass, replace

from sharepoint_ds._errors import DecodeError
from sharepoint_ds._xml import Element, attributes_of, child, children, find, local, parse, text_of
from sharepoint_ds.testing._fake.search.state import SearchError, SearchState
from sharepoint_ds.testing._fake.soap import SoapRequest, unsupported

_EVERYWHERE = {
    *("QueryId", "OriginatorId", "SupportedFormats", "Context", "Range", "Properties"),
    *("SortByProperties", "TrimDuplicates", "EnableStemming", "ImplicitAndBehavior"),
    *("IgnoreAllNoiseQuery", "IncludeRelevantResults"),
}
_SERVER_ONLY = {
    *("IncludeSpecialTermResults", "IncludeHighConfidenceResults", "IncludeRefinementResults"),
    *("RefinementFilters", "PreQuerySuggestions", "HighlightQuerySuggestions"),
    "CapitalizeFirstLetters",
}
_TABLES = {"RelevantResults": True, "SpecialTermResults": False, "HighConfidenceResults": False}
_SQL = re.compile(
    r"\s*SELECT\s+(?P<columns>[\w\s,]+?)\s+FROM\s+SCOPE\(\)\s+WHERE\s+(?:CONTAINS|FREETEXT)"
    r"\('(?P<text>(?:[^']|'')*)'\)(?:\s+ORDER\s+BY\s+(?P<key>\w+)(?:\s+(?P<way>ASC|DESC))?)?\s*",
    re.IGNORECASE,
)


@dataclass(frozen=True, kw_only=True)
class Packet:
    """A query, with each property in the index's own spelling."""

    text: str
    start: int
    count: int
    properties: tuple[str, ...]
    order: tuple[tuple[str, bool], ...]  # a name, and whether it is descending
    stemming: bool
    all_terms: bool
    trim_duplicates: bool
    tables: frozenset[str]
    refiners: tuple[str, ...]
    filters: tuple[str, ...]
    completing: bool  # for suggestions: before the query is run, not after


def read_packet(request: SoapRequest, *, foundation: bool) -> Packet:
    state = request.farm.state(SearchState)
    query = _query_element(request.text("queryXml"), foundation)
    text = find(child(query, "Context"), "QueryText")
    if text is None or not text_of(text).strip():
        raise SearchError("ERROR_NO_QUERY", "The query has no text.")
    properties = map(attributes_of, children(child(query, "Properties"), "Property"))
    keys = map(attributes_of, children(child(query, "SortByProperties"), "SortByProperty"))
    refiners = children(find(query, "Refiners"), "Refiner")
    packet = Packet(
        text=text_of(text),
        start=_number(query, "StartAt", default=1, least=1),
        count=_number(query, "Count", default=10, least=0),
        properties=_properties(state, [each.get("name", "") for each in properties]),
        order=tuple(
            (_known(state, key.get("name", "")), key.get("direction") != "Ascending")
            for key in keys
        ),
        stemming=_flag(query, "EnableStemming", False),
        all_terms=_flag(query, "ImplicitAndBehavior", True),
        trim_duplicates=_flag(query, "TrimDuplicates", True),
        tables=frozenset(n for n, usual in _TABLES.items() if _flag(query, f"Include{n}", usual)),
        refiners=tuple(_known(state, text_of(each)) for each in refiners),
        filters=tuple(map(_filter, children(find(query, "RefinementFilters"), "RefinementFilter"))),
        completing=_flag(query, "PreQuerySuggestions", True),
    )
    syntax = text.get("type", "STRING")
    if syntax == "MSSQLFT":
        return _from_sql(packet, state, request.farm.settings.version)
    if syntax != "STRING":
        raise unsupported(f"query text of the type {syntax}")
    return packet


def _query_element(xml: str, foundation: bool) -> Element:
    try:
        root = parse(xml)
    except DecodeError as error:
        raise SearchError("ERROR_BAD_QUERY", str(error)) from None
    query = child(root, "Query")
    if root.tag != "{urn:Microsoft.Search.Query}QueryPacket" or query is None:
        raise SearchError("ERROR_BAD_QUERY", "This is not a QueryPacket.")
    for name in map(local, query):
        if foundation and name in _SERVER_ONLY:
            raise SearchError("ERROR_BAD_QUERY", f"spsearch.asmx has no element {name}.")
        if name not in _EVERYWHERE | _SERVER_ONLY:
            raise unsupported(f"the QueryPacket element {name}")
    return query


def _from_sql(packet: Packet, state: SearchState, version: str) -> Packet:
    if int(version.partition(".")[0]) >= 15:
        raise SearchError("ERROR_BAD_QUERY", "SQL syntax is not supported by this version.")
    sql = _SQL.fullmatch(packet.text)
    if sql is None:
        raise unsupported("SQL beyond SELECT ... FROM SCOPE() WHERE CONTAINS('...') ORDER BY ...")
    descending = (sql["way"] or "").upper() == "DESC"
    return replace(
        packet,
        text=sql["text"].replace("''", "'"),
        properties=_properties(state, [name.strip() for name in sql["columns"].split(",")]),
        order=((_known(state, sql["key"]), descending),) if sql["key"] else (),
    )


def _properties(state: SearchState, names: list[str]) -> tuple[str, ...]:
    known = tuple(_known(state, name) for name in names)
    if len(set(known)) < len(known):
        raise SearchError("ERROR_BAD_QUERY", "A property is asked for twice.")
    return known


def _known(state: SearchState, name: str) -> str:
    spelt = state.spelling(name)
    if spelt is None:  # like a server, it does not say which
        raise SearchError("ERROR_BAD_PROPERTY", "A property does not exist in the schema.")
    return spelt


def _filter(element: Element) -> str:
    token = text_of(element)
    if not re.fullmatch(r'[^:]+:"ǂǂ[0-9a-f]*"', token):
        raise unsupported("refinement filters other than its own tokens")
    return token


def _flag(query: Element, name: str, default: bool) -> bool:
    text = text_of(child(query, name)).strip()
    if text not in ("", "true", "false", "1", "0"):
        raise SearchError("ERROR_BAD_QUERY", f"{name} is not a boolean.")
    return text in ("true", "1") if text else default


def _number(query: Element, name: str, *, default: int, least: int) -> int:
    text = text_of(child(child(query, "Range"), name)).strip() or str(default)
    if not re.fullmatch("[0-9]{1,10}", text) or int(text) < least:
        raise SearchError("ERROR_BAD_QUERY", f"{name} is out of range.")
    return int(text)
