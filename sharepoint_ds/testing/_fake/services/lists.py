"""Lists.asmx: the operations that describe lists."""

from sharepoint_ds.testing._fake.markup import element
from sharepoint_ds.testing._fake.services.schema import field_xml, list_summary, list_xml
from sharepoint_ds.testing._fake.services.views import find_view, view_xml
from sharepoint_ds.testing._fake.soap import BAD_PARAMETER, Service, SoapError, SoapRequest
from sharepoint_ds.testing._fake.state.lists import ListState
from sharepoint_ds.testing._fake.state.records import ContentType

LISTS = Service("lists", "Lists.asmx")


@LISTS.operation("GetListCollection")
def get_list_collection(request: SoapRequest) -> str:
    lists = sorted(request.web.lists, key=lambda each: each.title.lower())
    return element("Lists", None, "".join(map(list_summary, lists)))


@LISTS.operation("GetList")
def get_list(request: SoapRequest) -> str:
    return list_xml(request.find_list())


@LISTS.operation("GetListAndView")
def get_list_and_view(request: SoapRequest) -> str:
    owner = request.find_list()
    view = find_view(owner, request.text("viewName"))
    return element("ListAndView", None, list_xml(owner) + view_xml(owner, view))


@LISTS.operation("GetListContentTypes")
def get_list_content_types(request: SoapRequest) -> str:
    owner = request.find_list()
    order = ",".join(each.id for each in owner.content_types if each is not owner.folder_type)
    types = (
        element("ContentType", _described(request, owner, each)) for each in owner.content_types
    )
    return element("ContentTypes", {"ContentTypeOrder": order}, "".join(types))


@LISTS.operation("GetListContentType")
def get_list_content_type(request: SoapRequest) -> str:
    owner = request.find_list()
    found = owner.content_type(request.text("contentTypeId"))
    if found is None:
        raise SoapError("Parameter contentTypeId is missing or invalid.", BAD_PARAMETER)
    fields = (owner.fields["ContentType"], owner.fields["Title"], *owner.own_fields)
    content = element("Fields", None, "".join(field_xml(owner, field) for field in fields))
    return element("ContentType", _described(request, owner, found), content)


def _described(request: SoapRequest, owner: ListState, kind: ContentType) -> dict[str, object]:
    return {
        "Name": kind.name,
        "ID": kind.id,
        "Description": kind.description,
        "Scope": request.origin + owner.path,
        "Version": 0,
    }
