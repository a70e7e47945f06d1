"""Lists.asmx: GetVersionCollection."""

from sharepoint_ds.testing._fake.markup import element
from sharepoint_ds.testing._fake.rendering import RowOptions, cell_text, user_text, utc_text
from sharepoint_ds.testing._fake.services.lists import LISTS
from sharepoint_ds.testing._fake.soap import SoapError, SoapRequest


@LISTS.operation("GetVersionCollection")
def get_version_collection(request: SoapRequest) -> str:
    owner = request.find_list("strlistID")
    try:
        item = request.find_item(owner, "strlistItemID")
    except SoapError as error:
        raise SoapError(error.message) from None  # this operation's faults have no code
    field = owner.fields.get(request.text("strFieldName"))
    if field is None:
        raise SoapError(f"Column '{request.text('strFieldName')}' does not exist.")
    options = RowOptions(origin=request.origin, utc=True, expand_users=True, padded_numbers=False)
    versions = []
    for version in (item, *reversed(item.history)):
        attributes = {
            field.name: cell_text(owner, version, field, options) or "",
            "Modified": utc_text(version.modified),
            "Editor": f"{version.editor.id};#{user_text(version.editor, expand=True)}",
        }
        versions.append(element("Version", attributes))
    return element("Versions", None, "".join(versions))
