"""Lists.asmx: GetListItems."""

from collections.abc import Sequence
from dataclasses import dataclass

from sharepoint_ds._xml import child, local, text_of
from sharepoint_ds.testing._fake import query
from sharepoint_ds.testing._fake.caml import is_true
from sharepoint_ds.testing._fake.markup import element, escape
from sharepoint_ds.testing._fake.rendering import ROWSET_NAMESPACES, RowOptions, rows_xml
from sharepoint_ds.testing._fake.services.lists import LISTS
from sharepoint_ds.testing._fake.services.views import find_view
from sharepoint_ds.testing._fake.soap import (
    BAD_PARAMETER,
    Element,
    SoapError,
    SoapRequest,
    parse_xml,
    unsupported,
    whole_number,
)
from sharepoint_ds.testing._fake.state.fields import Field
from sharepoint_ds.testing._fake.state.lists import ListState
from sharepoint_ds.testing._fake.state.records import Item, Person

_OPTIONS = frozenset(
    {
        *("DateInUtc", "Folder", "Paging", "ViewAttributes", "IncludeMandatoryColumns"),
        *("ExpandUserField", "IncludeAttachmentUrls", "IncludeAttachmentVersion", "ExtraIds"),
        "RemoveInvalidXmlCharacters",
        # These change nothing on a site without meetings, drafts or item permissions.
        *("IncludePermissions", "OptimizeFor", "OptimizeLookups", "MeetingInstanceID"),
        *("RecurrenceOrderBy", "RecurrencePatternXMLVersion", "ViewFieldsOnly"),
    }
)


@dataclass(frozen=True)
class Read:
    """A request for items, with whatever it left out taken from the view."""

    owner: ListState
    user: Person
    query: Element | None
    fields: list[Field]
    limit: int
    folder: Item | None
    scope: str
    position: str
    options: RowOptions

    def page(self) -> str:
        items, token = query.select(
            self.owner,
            self.query,
            user=self.user,
            folder=self.folder,
            scope=self.scope,
            limit=self.limit,
            position=self.position,
        )
        return self.data(items, token)

    def data(self, items: Sequence[Item], token: str | None = None) -> str:
        paging = f' ListItemCollectionPositionNext="{escape(token)}"' if token else ""
        rows = rows_xml(self.owner, items, self.fields, self.options)
        return f'<rs:data ItemCount="{len(items)}"{paging}>\n{rows}</rs:data>'


@LISTS.operation("GetListItems")
def get_list_items(request: SoapRequest) -> str:
    owner = request.find_list()
    view = find_view(owner, request.text("viewName"))
    caml, fields = request.xml("query"), request.xml("viewFields")
    if caml is None or not len(caml):  # whether an empty Query sheds the view's filter is unsure
        caml = parse_xml(f"<Query>{view.query}</Query>")
    if fields is None:
        references = "".join(element("FieldRef", {"Name": name}) for name in view.fields)
        fields = parse_xml(element("ViewFields", None, references))
    options = request.xml("queryOptions")
    read = plan_read(request, owner, caml, fields, options, view.row_limit, view.scope)
    return f"<listitems {ROWSET_NAMESPACES}>\n{read.page()}\n</listitems>"


def plan_read(
    request: SoapRequest,
    owner: ListState,
    caml: Element | None,
    fields: Element | None,
    options: Element | None,
    limit: int,
    scope: str,
) -> Read:
    """Read a request's parameters; `limit` and `scope` apply if it gives none."""
    _check_support(caml, fields, options)
    attributes, paging = child(options, "ViewAttributes"), child(options, "Paging")

    def flag(name: str) -> bool:
        return is_true(text_of(child(options, name)))

    mandatory = child(options, "IncludeMandatoryColumns") is None or flag("IncludeMandatoryColumns")
    return Read(
        owner=owner,
        user=request.user,
        query=caml,
        fields=query.view_fields(owner, fields, mandatory=mandatory),
        limit=_row_limit(request.text("rowLimit").strip(), limit),
        # A folder that does not exist is taken for the root, in silence.
        folder=query.find_folder(owner, text_of(child(options, "Folder"))) or None,
        scope=scope if attributes is None else attributes.get("Scope", ""),
        position="" if paging is None else paging.get("ListItemCollectionPositionNext", ""),
        options=RowOptions(
            origin=request.origin,
            utc=flag("DateInUtc"),
            expand_users=flag("ExpandUserField"),
            attachment_urls=flag("IncludeAttachmentUrls"),
            attachment_versions=flag("IncludeAttachmentVersion"),
            strip_control=flag("RemoveInvalidXmlCharacters"),
        ),
    )


def _check_support(caml: Element | None, fields: Element | None, options: Element | None) -> None:
    for name, given in {"Query": caml, "ViewFields": fields, "QueryOptions": options}.items():
        if given is not None and local(given) != name:
            raise SoapError(f"Expected a {name} element, not {local(given)}.", BAD_PARAMETER)
    for option in () if options is None else options.iterchildren("*"):
        if local(option) not in _OPTIONS:
            raise unsupported(f"the query option {local(option)}")
    if fields is not None and is_true(fields.get("Properties")):
        raise unsupported("property bags (Properties on ViewFields)")


def _row_limit(text: str, default: int) -> int:
    limit = whole_number(text) if text else default
    if limit is None:
        raise SoapError("Parameter rowLimit is missing or invalid.", BAD_PARAMETER)
    return limit
