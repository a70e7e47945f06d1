"""The version of a service's requests, by which a cassette outlives a change to them."""

from typing import TYPE_CHECKING

from sharepoint_ds._errors import CassetteError

if TYPE_CHECKING:
    from sharepoint_ds._soap.web import Web


def request_plan(web: "Web", name: str, newest: int) -> int:
    """Return `newest`, or under a cassette the version that recorded it.

    Raise `newest` whenever the same program would send other requests, and keep the old way for
    the old number.
    """
    plan = web.setting(name, newest)
    if plan > newest:
        raise CassetteError("A newer sharepoint-ds recorded this cassette. Upgrade to use it.")
    return plan
