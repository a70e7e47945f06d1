"""The site's groups and access lists. They are reported, not enforced: `deny` refuses calls."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple
from uuid import UUID

from sharepoint_ds.testing._fake.markup import element
from sharepoint_ds.testing._fake.state.farm import Farm
from sharepoint_ds.testing._fake.state.identity import guid_for
from sharepoint_ds.testing._fake.state.lists import ListState
from sharepoint_ds.testing._fake.state.records import Item, Person

FULL_CONTROL = 2**63 - 1
Grants = Mapping[int, int]  # masks by member ID


class StandardGroup(NamedTuple):
    """One of the three groups of a new site, and the role that it holds."""

    id: int  # far from the users' IDs, which come from the same sequence on a farm
    name: str
    role_id: int
    role: str
    role_type: str
    mask: int


GROUPS = OWNERS, MEMBERS, VISITORS = (
    StandardGroup(900_001, "Owners", 1073741829, "Full Control", "Administrator", FULL_CONTROL),
    StandardGroup(900_002, "Members", 1073741827, "Contribute", "Contributor", 0x1B03C4312EF),
    StandardGroup(900_003, "Visitors", 1073741826, "Read", "Reader", 0xB008431061),
)
WEB_GRANTS = {group.id: group.mask for group in GROUPS}


@dataclass
class AccessLists:
    """The lists and items that do not inherit, by list and item ID; a list has the item ID 0."""

    unique: dict[tuple[UUID, int], Grants] = field(default_factory=dict)
    changes: set[int] = field(default_factory=set)  # the numbers of their entries in the log


def scope_of(owner: ListState, item: Item | None = None) -> tuple[UUID, Grants]:
    """Return the ID and the grants of the nearest access list, from an item up to its web."""
    unique = owner.farm.state(AccessLists).unique
    while item is not None and (owner.id, item.id) not in unique:
        item = item.parent
    key = (owner.id, item.id if item else 0)
    if key in unique:
        return guid_for("scope", *key), unique[key]
    return owner.web.scope_id, WEB_GRANTS


def members_of(farm: Farm, group: StandardGroup) -> list[Person]:
    if group is OWNERS:
        return [farm.owner]
    return [user for user in farm.users.values() if user is not farm.owner and group is MEMBERS]


def permission_entries(grants: Grants) -> str:
    return "".join(element("permission", {"memberid": id, "mask": m}) for id, m in grants.items())


def permissions_xml(grants: Grants) -> str:
    return element("permissions", None, permission_entries(grants))


def classic_permissions_xml(farm: Farm, grants: Grants) -> str:
    """Write an access list as GetWeb and GetList do, with masks cut to a signed 32-bit number."""
    names = {group.id: f"{farm.root.title} {group.name}" for group in GROUPS}
    entries = (
        {
            "MemberID": member,
            "Mask": (mask + 2**31) % 2**32 - 2**31,
            "MemberIsUser": member not in names,
            "MemberGlobal": member in names,
            "UserLogin": None if member in names else farm.users[member].login,
            "GroupName": names.get(member),
        }
        for member, mask in grants.items()
    )
    return element("Permissions", None, "".join(element("Permission", each) for each in entries))


def users_xml(farm: Farm, users: Iterable[Person]) -> str:
    described = (
        {
            "ID": user.id,
            "Sid": f"S-1-5-21-1000-2000-3000-{1100 + user.id}",
            "Name": user.name,
            "LoginName": user.login,
            "Email": user.email,
            "Notes": "",
            "IsSiteAdmin": user is farm.owner,
            "IsDomainGroup": user.login.startswith("c:"),
        }
        for user in users
    )
    return element("Users", None, "".join(element("User", each) for each in described))


def group_xml(farm: Farm, group: StandardGroup) -> str:
    attributes = {
        "ID": group.id,
        "Name": f"{farm.root.title} {group.name}",
        "Description": f"People with the role {group.role}",
        "OwnerID": OWNERS.id,
        "OwnerIsUser": False,
    }
    return element("Group", attributes)
