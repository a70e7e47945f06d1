"""The hidden list of users, which some clients read as they connect."""

from sharepoint_ds.testing._fake.state.builtins import FIRST_FREE_SLOT
from sharepoint_ds.testing._fake.state.farm import Farm
from sharepoint_ds.testing._fake.state.fields import Field, slot_getter
from sharepoint_ds.testing._fake.state.identity import guid_for
from sharepoint_ds.testing._fake.state.lists import ListState
from sharepoint_ds.testing._fake.state.records import View

USER_LIST_NAMES = ("UserInfo", "User Information List")
_COLUMNS = {"Name": "Account", "EMail": "Work e-mail", "ImnName": "Name"}


def user_list(farm: Farm) -> ListState:
    """Build the list afresh from the farm's users."""
    users = ListState(farm.root, USER_LIST_NAMES[1], "_catalogs/users")
    users.hidden, users.template = True, 112
    for slot, (name, title) in enumerate(_COLUMNS.items(), FIRST_FREE_SLOT):
        guid, get = guid_for("field", name), slot_getter(slot)
        users.own_fields.append(
            Field(id=guid, name=name, title=title, type="Text", kind="text", get=get)
        )
    users.index_fields()
    url = f"{users.path}/detail.aspx"
    users.views.append(View(guid_for(users.id, "view"), "Detail View", url, tuple(_COLUMNS)))
    for user in farm.users.values():
        item = users.new_item({}, farm.owner, farm.root.created, user.id)
        item.values = (user.name, None, user.login, user.email or None, user.name)
        users.insert(item)
    return users
