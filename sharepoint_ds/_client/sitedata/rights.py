"""SharePoint's permission masks."""

import re
from collections.abc import Iterator
from enum import KEEP, IntFlag
from functools import reduce
from operator import or_

from sharepoint_ds._errors import excerpt


class Rights(IntFlag, boundary=KEEP):
    """A 64-bit permission mask: `Rights.EditListItems in permission.rights`.

    Bits without a name are kept, so `int(rights)` is the server's number.
    """

    EmptyMask = 0
    ViewListItems = 1 << 0
    AddListItems = 1 << 1
    EditListItems = 1 << 2
    DeleteListItems = 1 << 3
    ApproveItems = 1 << 4
    OpenItems = 1 << 5
    ViewVersions = 1 << 6
    DeleteVersions = 1 << 7
    CancelCheckout = 1 << 8
    ManagePersonalViews = 1 << 9
    ManageLists = 1 << 11
    ViewFormPages = 1 << 12
    Open = 1 << 16
    ViewPages = 1 << 17
    AddAndCustomizePages = 1 << 18
    ApplyThemeAndBorder = 1 << 19
    ApplyStyleSheets = 1 << 20
    ViewUsageData = 1 << 21
    CreateSSCSite = 1 << 22
    ManageSubwebs = 1 << 23
    CreateGroups = 1 << 24
    ManagePermissions = 1 << 25
    BrowseDirectories = 1 << 26
    BrowseUserInfo = 1 << 27
    AddDelPrivateWebParts = 1 << 28
    UpdatePersonalWebParts = 1 << 29
    ManageWeb = 1 << 30
    UseClientIntegration = 1 << 36
    UseRemoteAPIs = 1 << 37
    ManageAlerts = 1 << 38
    CreateAlerts = 1 << 39
    EditMyUserInfo = 1 << 40
    EnumeratePermissions = 1 << 62
    FullMask = (1 << 63) - 1

    def __iter__(self) -> Iterator["Rights"]:
        # The inherited one yields None for each bit that has no name.
        return (right for right in Rights if right & self)


def parse_rights(text: str) -> Rights:
    """Read a mask in decimal, in hex, or as names with commas between them."""
    if re.fullmatch(r"0[xX][0-9a-fA-F]{1,16}", text):
        return Rights(int(text, 16))
    if re.fullmatch(r"-?[0-9]{1,20}", text) and -(2**63) <= (number := int(text)) < 2**64:
        if number == -1:
            return Rights.FullMask
        # A mask that was cut to a signed 32-bit number says nothing of the rights above.
        return Rights(number % (2**32 if -(2**31) <= number < 0 else 2**64))
    names = [name.strip() for name in text.split(",")]
    if not set(names) <= Rights.__members__.keys():
        raise ValueError(f"{excerpt(text)} is not a permission mask.")
    return reduce(or_, (Rights[name] for name in names))
