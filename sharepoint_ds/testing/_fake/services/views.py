"""Views.asmx."""

from sharepoint_ds.testing._fake.markup import element
from sharepoint_ds.testing._fake.soap import BAD_PARAMETER, Service, SoapError, SoapRequest
from sharepoint_ds.testing._fake.state.identity import braced, parse_guid
from sharepoint_ds.testing._fake.state.lists import ListState
from sharepoint_ds.testing._fake.state.records import View

VIEWS = Service("views", "Views.asmx")

NO_SUCH_VIEW = 0x82000005


@VIEWS.operation("GetViewCollection")
def get_view_collection(request: SoapRequest) -> str:
    owner = request.find_list()
    each = (element("View", _attributes(owner, view, view.url)) for view in owner.views)
    return element("Views", None, "".join(each))


@VIEWS.operation("GetView")
def get_view(request: SoapRequest) -> str:
    owner = request.find_list()
    return view_xml(owner, find_view(owner, request.text("viewName")))


def find_view(owner: ListState, name: str) -> View:
    """Return the view of a GUID, never of a title. No name means the default view."""
    if not name.strip():
        return owner.views[0]
    guid = parse_guid(name)
    if guid is None:
        raise SoapError("Parameter viewName is missing or invalid.", BAD_PARAMETER)
    for view in owner.views:
        if view.id == guid:
            return view
    raise SoapError("View does not exist.", NO_SUCH_VIEW)


def view_xml(owner: ListState, view: View) -> str:
    names = (name for name in view.fields if name in owner.fields)
    fields = "".join(element("FieldRef", {"Name": name}) for name in names)
    content = element("Query", None, view.query) + element("ViewFields", None, fields)
    content += element("RowLimit", {"Paged": "TRUE"}, str(view.row_limit))
    return element("View", _attributes(owner, view, view.url[len(owner.web.path) + 1 :]), content)


def _attributes(owner: ListState, view: View, url: str) -> dict[str, object]:
    return {
        "Name": braced(view.id),
        "DefaultView": "TRUE" if view is owner.views[0] else None,
        "Type": "HTML",
        "Scope": view.scope or None,
        "DisplayName": view.title,
        "Url": url,
        "Level": 1,
        "BaseViewID": 1,
        "ContentTypeID": "0x",
        "ImageUrl": "/_layouts/images/generic.png",
    }
