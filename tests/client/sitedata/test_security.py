import pickle

import pytest

import sharepoint_ds as sp
from sharepoint_ds.sitedata import Login, Rights
from tests.client.canned import answer_document


def rights_from(fake, data, mask):
    document = f'<Web><ACL><permission memberid="1" mask="{mask}"/></ACL></Web>'
    answer_document(fake, "GetContent", document)
    return data.content.web().permissions[0].rights


@pytest.mark.parametrize(
    ("mask", "number"),
    [
        ("9223372036854775807", 2**63 - 1),
        ("18446744073709551615", 2**64 - 1),
        ("4611686018427387905", 2**62 + 1),
        ("-9223372036854775808", 2**63),
        ("0x7fffffffffffffff", 2**63 - 1),
        ("-1", 2**63 - 1),
        ("-2147483647", 2**31 + 1),
        ("0", 0),
        ("ViewListItems, Open", 0x10001),
        ("FullMask", 2**63 - 1),
    ],
)
def test_a_mask_keeps_every_bit(fake, data, mask, number):
    rights = rights_from(fake, data, mask)
    assert (type(rights), int(rights)) == (Rights, number)
    assert pickle.loads(pickle.dumps(rights)) == rights
    assert str(number) in repr(rights)


@pytest.mark.parametrize("mask", ["18446744073709551616", "1.0", "Open, Fly"])
def test_what_is_no_mask(fake, data, mask):
    with pytest.raises(sp.DecodeError, match="not a permission mask"):
        rights_from(fake, data, mask)


def test_rights_iterate_over_their_names_only():
    assert list(Rights(2**63 + 2**10 + 5)) == [Rights.ViewListItems, Rights.EditListItems]
    assert len(list(Rights.FullMask)) == 33


@pytest.mark.parametrize(
    ("text", "kind", "provider", "name"),
    [
        ("CORP\\ann", None, None, "CORP\\ann"),
        ("i:0#.w|corp\\ann", "user", "windows", "corp\\ann"),
        ("i:0#.f|members|ann%7cb%25", "user", "members", "ann|b%"),
        ("i:05.t|adfs|ann@example.test", "user", "adfs", "ann@example.test"),
        ("c:0+.w|s-1-5-21-1-513", "group", "windows", "s-1-5-21-1-513"),
        ("c:0-.f|roles|buyers", "role", "roles", "buyers"),
        ("c:0(.s|true", "everyone", None, "true"),
        ("c:0!.s|windows", "everyone", "windows", "windows"),
        ("c:0ǵ.t|adfs|sales", "other", "adfs", "sales"),
    ],
)
def test_logins(text, kind, provider, name):
    login = Login.parse(text)
    assert (str(login), login.kind, login.provider, login.name) == (text, kind, provider, name)


def test_an_item_inherits_from_the_folder_that_holds_it(fake, data):
    tasks = fake.lists["Tasks"]
    fake.set_permissions(tasks, {"Li Wen": Rights.Open}, item="Archive")
    fake.set_permissions(tasks, {}, item=11)
    items = {item.row.ID: item for item in data.content.folder("Tasks", recursive=True)}
    assert [id for id, item in items.items() if not item.inherits_permissions] == [9, 11]
    (permission,) = items[10].permissions
    site = data.content.site()
    assert (site.member(permission.member_id).name, permission.rights) == ("Li Wen", Rights.Open)
    assert site.member(items[1].permissions[0].member_id).name == "Bike Workshop Owners"
    assert (items[11].permissions, site.member(404)) == ((), None)
    assert data.content.item("Tasks", 10) == items[10]


def test_a_list_with_its_own_permissions(fake, data):
    fake.set_permissions(fake.lists["Tasks"], {"EXAMPLE\\li": 3})
    assert [each.inherits_permissions for each in data.lists()] == [True, False, True]
    (permission,) = data.list("Tasks").permissions
    assert (permission.name, permission.is_user, permission.rights) == ("EXAMPLE\\li", True, 3)
    assert data.content.list("Tasks").scope_id != data.content.web().scope_id
