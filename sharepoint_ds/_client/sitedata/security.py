"""Who there is, and who may do what."""

import re
from dataclasses import dataclass
from typing import Literal
from urllib.parse import unquote

from sharepoint_ds._client.sitedata.facts import Facts
from sharepoint_ds._client.sitedata.rights import Rights
from sharepoint_ds._xml import Element, child, children

LoginKind = Literal["user", "group", "role", "everyone", "other"]

# Whether it is an identity, the claim's type, its value's type, the issuer's type, and the rest.
_CLAIM = re.compile(r"([ic]):0(.).([a-z])\|(.*)", re.DOTALL)
_CLAIM_KINDS: dict[str, LoginKind] = {"+": "group", "-": "role", "(": "everyone", "!": "everyone"}


@dataclass(frozen=True, slots=True, kw_only=True)
class Login:
    r"""A login, with any claims encoding taken apart. `str()` gives it as it was sent.

    Attributes:
        text: The whole login, such as `i:0#.w|corp\ann`.
        name: The account, group SID or role in it, such as `corp\ann`.
        kind: `"user"`, `"group"`, `"role"`, `"everyone"` (of the provider, if there is one) or
            `"other"`. A classic login does not say, which is `None`.
        provider: `"windows"`, or the name of a forms or trusted provider.
    """

    text: str
    name: str
    kind: LoginKind | None = None
    provider: str | None = None

    @classmethod
    def parse(cls, text: str) -> "Login":
        """Take a login apart. It also suits the `login` of a `User` in a list."""
        claim = _CLAIM.fullmatch(text)
        if claim is None:
            return cls(text=text, name=text)
        identity, claim_type, issuer, value = claim.groups()
        provider = "windows" if issuer == "w" else None
        if claim_type == "!":  # all who signed in through the provider that it names
            provider = value
        elif issuer not in "ws" and "|" in value:
            provider, value = value.split("|", 1)
        name = re.sub("%(?:25|3a|3b|7c)", lambda match: unquote(match[0]), value, flags=re.I)
        kind: LoginKind = "user" if identity == "i" else _CLAIM_KINDS.get(claim_type, "other")
        return cls(text=text, name=name, kind=kind, provider=provider)

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True, slots=True, kw_only=True)
class SiteUser:
    """A user, or a domain group, that a site collection knows. `id` is as in a `User` value."""

    id: int
    name: str | None
    login: Login | None
    email: str | None
    sid: str | None
    is_site_admin: bool | None
    is_domain_group: bool | None


@dataclass(frozen=True, slots=True, kw_only=True)
class Group:
    """A SharePoint group. `users` is `None` if the server did not list them."""

    id: int
    name: str | None
    description: str | None
    owner_id: int | None
    owner_is_user: bool | None
    users: tuple[SiteUser, ...] | None


@dataclass(frozen=True, slots=True, kw_only=True)
class Role:
    """A permission level. `users` and `groups` hold it, and are `None` if they were not listed."""

    id: int
    name: str | None
    description: str | None
    type: str | None
    hidden: bool | None
    rights: Rights | None
    users: tuple[SiteUser, ...] | None
    groups: tuple[Group, ...] | None


@dataclass(frozen=True, slots=True, kw_only=True)
class Permission:
    """One entry of an access list.

    Attributes:
        member_id: A user's or a group's ID, which `SiteInfo.member` looks up.
        rights: What the member may do.
        is_user: Whether the member is a user. Only `web()` and `list()` say.
        name: The member's login or name. Only `web()` and `list()` say.
    """

    member_id: int
    rights: Rights
    is_user: bool | None = None
    name: str | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Policy:
    """What a web application grants or denies an account everywhere, whatever access lists say."""

    login: Login
    sid: str | None
    grant: Rights
    deny: Rights


def read_permissions(holder: Element | None) -> tuple[Permission, ...] | None:
    """Read an access list in either vocabulary. One that was not sent is not an empty one."""
    if holder is None:
        return None
    return tuple(
        Permission(
            member_id=facts.need(facts.integer, "MemberID"),
            rights=facts.need(facts.rights, "Mask"),
            is_user=facts.flag("MemberIsUser"),
            name=facts.text("UserLogin", "GroupName", "RoleName"),
        )
        for facts in map(Facts.of, holder.iter("{*}permission", "{*}Permission"))
    )


def read_users(holder: Element | None) -> tuple[SiteUser, ...] | None:
    if holder is None:
        return None
    return tuple(
        SiteUser(
            id=facts.need(facts.integer, "ID"),
            name=facts.text("Name"),
            login=Login.parse(login) if (login := facts.text("LoginName")) else None,
            email=facts.text("Email"),
            sid=facts.text("Sid"),
            is_site_admin=facts.flag("IsSiteAdmin"),
            is_domain_group=facts.flag("IsDomainGroup"),
        )
        for facts in map(Facts.of, holder.iter("{*}User"))
    )


def read_groups(
    holder: Element | None, members: list[Element | None] | None = None
) -> tuple[Group, ...] | None:
    """Read groups that each wrap their users, or whose users are in a parallel list."""
    if holder is None:
        return None
    # GetContent wraps each Group in another, which has no attributes.
    described = [group for group in holder.iter("{*}Group") if child(group, "Group") is None]
    if members is None:
        members = [child(_wrapper(group), "Users") for group in described]
    return tuple(
        Group(
            id=facts.need(facts.integer, "ID"),
            name=facts.text("Name"),
            description=facts.text("Description"),
            owner_id=facts.integer("OwnerID"),
            owner_is_user=facts.flag("OwnerIsUser"),
            users=read_users(users),
        )
        for facts, users in zip(map(Facts.of, described), _beside(described, members), strict=True)
    )


def read_roles(
    holder: Element | None, users: list[Element | None], groups: list[Element | None]
) -> tuple[Role, ...] | None:
    if holder is None:
        return None
    roles = list(holder.iter("{*}Role"))
    return tuple(
        Role(
            id=facts.need(facts.integer, "ID"),
            name=facts.text("Name"),
            description=facts.text("Description"),
            type=facts.text("Type"),
            hidden=facts.flag("Hidden"),
            rights=facts.rights("BasePermissions"),
            users=read_users(its_users),
            groups=read_groups(its_groups),
        )
        for facts, its_users, its_groups in zip(
            map(Facts.of, roles), _beside(roles, users), _beside(roles, groups), strict=True
        )
    )


def read_policies(holder: Element | None) -> tuple[Policy, ...] | None:
    if holder is None:
        return None
    return tuple(
        Policy(
            login=Login.parse(facts.need(facts.text, "LoginName")),
            sid=facts.text("Sid"),
            grant=facts.need(facts.rights, "GrantMask"),
            deny=facts.need(facts.rights, "DenyMask"),
        )
        for facts in map(Facts.of, children(holder, "PolicyUser"))
    )


def _wrapper(group: Element) -> Element:
    parent = group.getparent()
    return parent if parent is not None and len(children(parent, "Group")) == 1 else group


def _beside(owners: list[Element], parallel: list[Element | None]) -> list[Element | None]:
    """Return a parallel list only if it is one: a guess could give members to the wrong owner."""
    return parallel if len(parallel) == len(owners) else [None] * len(owners)
