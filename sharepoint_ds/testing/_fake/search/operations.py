"""The operations of the two endpoints."""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from sharepoint_ds.testing._fake.markup import escape, text_elements
from sharepoint_ds.testing._fake.search import replies
from sharepoint_ds.testing._fake.search.index import Outcome, refinement_token, run, values_of
from sharepoint_ds.testing._fake.search.keywords import words
from sharepoint_ds.testing._fake.search.packet import Packet, read_packet
from sharepoint_ds.testing._fake.search.replies import ResultTable
from sharepoint_ds.testing._fake.search.state import (
    SCOPES,
    USUAL_PROPERTIES,
    SearchError,
    SearchState,
)
from sharepoint_ds.testing._fake.soap import Service, SoapError, SoapRequest

_RESEARCH = "urn:Microsoft.Search"
_LINK: dict[str, type] = dict.fromkeys(["Title", "Url", "Description"], str)
_REFINEMENT: dict[str, type] = {
    **dict.fromkeys(["RefinerName", "RefinementName", "RefinementValue", "RefinementToken"], str),
    "RefinementCount": int,
}

_search = Service(
    "search", "search.asmx", "http://microsoft.com/webservices/OfficeServer/QueryService"
)
_spsearch = Service(
    "spsearch", "spsearch.asmx", "http://microsoft.com/webservices/SharePoint/QueryService"
)
SERVICES = (_search, _spsearch)


def _faulting(handler: Callable[[SoapRequest], str]) -> Callable[[SoapRequest], str]:
    def answer(request: SoapRequest) -> str:
        try:
            return handler(request)
        except SearchError as error:
            raise SoapError(error.message, detail=escape(error.status)) from None

    return answer


def _ask(request: SoapRequest, foundation: bool) -> tuple[Packet, Outcome]:
    if status := request.farm.state(SearchState).status:
        raise SearchError(status, "The search request was not completed.")
    packet = read_packet(request, foundation=foundation)
    return packet, run(request.farm, packet, request.origin)


def _page(state: SearchState, packet: Packet, outcome: Outcome) -> tuple[list[dict[str, Any]], int]:
    """Return the hits to send, and the total to claim."""
    first = 0 if state.ignore_start_at else max(0, packet.start - 1 - state.overlap)
    hits = outcome.hits[first : first + min(packet.count, state.page_cap)]
    total = len(outcome.hits)
    excess = max(0, total - first) // 2 if state.estimate else 0
    return [replies.highlighted(hit, outcome.keywords.pattern) for hit in hits], total + excess


def _query_ex(request: SoapRequest, *, foundation: bool) -> str:
    state = request.farm.state(SearchState)
    packet, outcome = _ask(request, foundation)
    keyword = packet.text.strip().casefold()
    extended = {
        "QueryTerms": "".join(f"{term};" for term in outcome.keywords.terms),
        "IgnoredNoiseWords": "".join(f"{word};" for word in outcome.keywords.noise),
        "SpellingSuggestion": outcome.suggestion,
        "Keyword": packet.text.strip() if keyword in state.best_bets and not foundation else "",
        "Definition": "" if foundation else state.definitions.get(keyword, ""),
        "ElapsedTime": 16,
    }
    return replies.dataset("Results", list(_tables(state, packet, outcome, keyword)), extended)


def _tables(
    state: SearchState, packet: Packet, outcome: Outcome, keyword: str
) -> Iterator[ResultTable]:
    if "RelevantResults" in packet.tables:
        hits, total = _page(state, packet, outcome)
        columns = {name: state.properties[name] for name in packet.properties or USUAL_PROPERTIES}
        exact = not (state.estimate or state.overlap)
        yield ResultTable(
            "RelevantResults", columns, hits, {"TotalRows": total, "IsTotalRowsExact": exact}
        )
    if "SpecialTermResults" in packet.tables:
        bets = [
            (each.title, each.url, each.description) for each in state.best_bets.get(keyword, ())
        ]
        yield ResultTable(
            "SpecialTermResults", _LINK, [dict(zip(_LINK, b, strict=True)) for b in bets]
        )
    if "HighConfidenceResults" in packet.tables:
        named = (hit.properties for hit in outcome.hits)
        rows = [hit | {"Url": hit["Path"]} for hit in named if hit["Title"].casefold() == keyword]
        yield ResultTable("HighConfidenceResults", _LINK, rows)
    if packet.refiners:
        yield ResultTable("RefinementResults", _REFINEMENT, list(_refinements(packet, outcome)))


def _refinements(packet: Packet, outcome: Outcome) -> Iterator[dict[str, Any]]:
    for name in packet.refiners:
        counts = Counter(str(value) for hit in outcome.hits for value in values_of(hit, name))
        for value, count in counts.most_common():
            cells = (name, value, value, refinement_token(name, value), count)
            yield dict(zip(_REFINEMENT, cells, strict=True))


def _query(request: SoapRequest, *, foundation: bool) -> str:
    try:
        packet, outcome = _ask(request, foundation)
        if packet.properties and "Path" not in packet.properties:
            raise SearchError("ERROR_BAD_QUERY", "Path must be among the properties.")
    except SearchError as error:
        return replies.response_packet(error.status, message=error.message)
    hits, total = _page(request.farm.state(SearchState), packet, outcome)
    if not hits:
        return replies.response_packet("ERROR_NO_RESULTS_FOUND")
    page = replies.response_range(hits, packet.properties, packet.start, total)
    return replies.response_packet("SUCCESS", page=page)


for _service in SERVICES:
    _small = _service is _spsearch
    _service.operation("QueryEx")(_faulting(partial(_query_ex, foundation=_small)))
    _service.operation("Query", namespace=_RESEARCH)(partial(_query, foundation=_small))
    _service.operation("Status", namespace=_RESEARCH)(lambda request: "ONLINE")


@_search.operation("GetSearchMetadata")
def _metadata(request: SoapRequest) -> str:
    columns = {"Name": str, "Description": str, "Type": str}
    flags = {"Retrievable": bool, "FullTextQueryable": bool}
    properties = [
        {
            "Name": name,
            "Type": f"System.{replies.DOTNET_TYPES[kind]}",
            "Retrievable": True,
            "FullTextQueryable": kind in (str, tuple),
        }
        for name, kind in request.farm.state(SearchState).properties.items()
    ]
    scopes = [{"Name": name, "Description": text} for name, text in SCOPES.items()]
    tables = [
        ResultTable("Properties", {**columns, **flags}, properties),
        ResultTable("Scopes", {"Name": str, "Description": str}, scopes),
    ]
    return replies.dataset("SearchMetadata", tables, {})


@_search.operation("GetQuerySuggestions")
@_faulting
def _suggestions(request: SoapRequest) -> str:
    packet = read_packet(request, foundation=False)
    text = packet.text.casefold()

    def fits(query: str) -> bool:
        if packet.completing:
            return f" {text}" in f" {query.casefold()}"
        return query.casefold() != text and bool({*words(query)} & {*words(text)})

    found = list(filter(fits, request.farm.state(SearchState).suggestions))
    return "".join(text_elements(string=query) for query in found[: packet.count])
