"""The method of `FakeSite` that gives Site Data access lists to report."""

from collections.abc import Mapping

from sharepoint_ds.testing._fake.fake_list import FakeList
from sharepoint_ds.testing._fake.sitedata.access import GROUPS, AccessLists, scope_of
from sharepoint_ds.testing._fake.state.farm import Farm
from sharepoint_ds.testing._fake.state.records import Change


class SiteDataContent:
    """Until told otherwise, everything inherits the access list of its web."""

    _farm: Farm

    def set_permissions(
        self, list: FakeList, grants: Mapping[str, int], *, item: int | str | None = None
    ) -> None:
        """Give a list, or one of its items or folders, an access list of its own.

        Site Data reports it. It refuses no call, which is what `deny` is for.

        Args:
            list: The list.
            grants: A mask, such as a `Rights`, for each of some users' names or logins and the
                groups `"Owners"`, `"Members"` and `"Visitors"`.
            item: An item's ID, or the path of a file or folder.

        Raises:
            KeyError: There is no such user, group or item.
        """
        if not isinstance(list, FakeList):
            raise TypeError(f'give a list such as fake.lists["Tasks"], not {list!r}')
        with self._farm.lock:
            farm, owner = self._farm, list._state
            item_id = None if item is None else list._item(item).id
            access = farm.state(AccessLists)
            masks = {_member_id(farm, name): int(mask) for name, mask in grants.items()}
            access.unique[owner.id, item_id or 0] = masks
            owner.fields["ScopeId"].get = lambda each: str(scope_of(owner, each)[0])
            farm.change_number += 1
            farm.changes.append(Change(farm.change_number, farm.tick(), "Update", owner, item_id))
            access.changes.add(farm.change_number)


def _member_id(farm: Farm, name: str) -> int:
    member = next((group for group in GROUPS if group.name == name), None) or farm.find_user(name)
    if member is None:
        raise KeyError(f"the site has no user or group {name!r}")
    return member.id
