"""Lists.asmx: the attachment operations."""

import base64

from sharepoint_ds.testing._fake.markup import element, escape, text_elements
from sharepoint_ds.testing._fake.rendering import attachment_path
from sharepoint_ds.testing._fake.services.lists import LISTS
from sharepoint_ds.testing._fake.soap import (
    BAD_PARAMETER,
    GENERAL_FAILURE,
    SoapError,
    SoapRequest,
)
from sharepoint_ds.testing._fake.state.lists import is_valid_name


@LISTS.operation("GetAttachmentCollection")
def get_attachment_collection(request: SoapRequest) -> str:
    owner = request.find_list()
    item = request.find_item(owner)
    urls = (request.origin + attachment_path(owner, item, name) for name in item.attachments or ())
    return element("Attachments", None, "".join(text_elements(Attachment=url) for url in urls))


@LISTS.operation("AddAttachment", writes=True)
def add_attachment(request: SoapRequest) -> str:
    owner = request.find_list()
    item, name = request.find_item(owner), request.text("fileName")
    try:
        content = base64.b64decode("".join(request.text("attachment").split()), validate=True)
    except ValueError:
        raise SoapError("Server was unable to read request. ---> Bad base64.", detail="") from None
    if owner.is_library or item.is_folder:
        raise SoapError("Attachments are not enabled for this item.", GENERAL_FAILURE)
    if not is_valid_name(name):
        raise SoapError("The file name is missing or invalid.", 0x81020073)
    if not content:
        raise SoapError("The attachment is empty.", 0x8007000D)
    if name.lower() in map(str.lower, item.attachments or ()):
        raise SoapError("The specified name is already in use.", 0x81020067)
    item.attachments = {**(item.attachments or {}), name: content}
    owner.touch(item, request.user)
    return escape(attachment_path(owner, item, name)[len(owner.web.path) + 1 :])


@LISTS.operation("DeleteAttachment", wrap=False, writes=True)
def delete_attachment(request: SoapRequest) -> str:
    owner = request.find_list()
    item, url = request.find_item(owner), request.text("url")
    attached = item.attachments or {}
    for name in attached:
        if url == request.origin + attachment_path(owner, item, name):
            item.attachments = {other: attached[other] for other in attached if other != name}
            owner.touch(item, request.user)
            return ""
    raise SoapError("Parameter url is missing or invalid.", BAD_PARAMETER)
