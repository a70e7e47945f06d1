"""Answers to GET: library files, attachments, and a stand-in for each page."""

import mimetypes

from sharepoint_ds.testing._fake.server.messages import Reply, page
from sharepoint_ds.testing._fake.soap import check_access, whole_number
from sharepoint_ds.testing._fake.state.farm import Farm
from sharepoint_ds.testing._fake.state.identity import braced, guid_for
from sharepoint_ds.testing._fake.state.lists import ListState


def get(farm: Farm, path: str) -> Reply:
    check_access(farm, path)
    web, owner = farm.web_at(path), farm.list_at(path)
    if owner and (found := _content(owner, path[len(owner.path) + 1 :])):
        content, version = found
        kind = mimetypes.types_map.get("." + path.rpartition(".")[2].lower())
        headers = {
            "Content-Type": kind or "application/octet-stream",
            "ETag": f'"{braced(guid_for(path.lower()))},{version}"',
        }
        return Reply(200, headers, content)
    wanted = path.lower().rstrip("/")
    if web and wanted.removesuffix("/default.aspx") == web.path.lower():
        return page(200, web.title)
    if owner and wanted in (owner.path.lower(), *(view.url.lower() for view in owner.views)):
        return page(200, owner.title)
    return page(404)


def _content(owner: ListState, path: str) -> tuple[bytes, int] | None:
    if owner.is_library:
        file = owner.find(path)
        return None if file is None or file.content is None else (file.content, file.version)
    folder, _, rest = path.partition("/")
    number, _, name = rest.partition("/")
    item = owner.items.get(whole_number(number) or 0) if folder.lower() == "attachments" else None
    files = (item.attachments if item else None) or {}
    in_any_case = (files[each] for each in files if each.lower() == name.lower())
    content = files[name] if name in files else next(in_any_case, None)
    return None if content is None else (content, 1)
