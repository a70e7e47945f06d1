"""Prints every public name with its signature, in the form of names.txt."""

import enum
import importlib
import inspect
import re

MODULES = ["sharepoint_ds", "sharepoint_ds.sitedata", "sharepoint_ds.testing"]
# Only the package makes these, so their constructors are no promise.
MADE_BY_US = {
    *("Content", "FakeList", "FakeWeb", "Fault", "Hits", "Injection", "Items", "List", "Lists"),
    *("Search", "SiteData"),
}
PROTOCOLS = {"__call__", "__contains__", "__enter__", "__getitem__", "__iter__", "__len__"}


class _Shown(str):
    __repr__ = str.__str__


def signature(function):
    """Return the parameters' names, kinds and defaults, which are what a caller depends on."""
    parameters = [
        p.replace(annotation=p.empty, default=_default(p))
        for p in inspect.signature(function).parameters.values()
        if p.name not in ("self", "cls") and not p.name.startswith("_")
    ]
    return str(inspect.Signature(parameters))


def _default(parameter):
    plain = (type(None), bool, int, float, str, bytes, tuple)
    known = parameter.default is parameter.empty or isinstance(parameter.default, plain)
    return parameter.default if known else _Shown("...")


def members(cls):
    ours = [base for base in cls.__mro__ if base.__module__.startswith("sharepoint_ds")]
    names = {name for base in ours for name in [*vars(base), *inspect.get_annotations(base)]}
    for base in ours:
        if "__init__" in vars(base) and not hasattr(base, "__dataclass_fields__"):
            names.update(re.findall(r"self\.(\w+) = ", inspect.getsource(base.__init__)))
    for name in sorted(n for n in names if not n.startswith("_") or n in PROTOCOLS):
        member = inspect.getattr_static(cls, name, None)
        if isinstance(member, classmethod | staticmethod) or inspect.isfunction(member):
            yield f"{name}{signature(getattr(cls, name))}"
        else:
            yield f"{name} = {member.value:#x}" if isinstance(member, enum.Enum) else name


def lines():
    for module in map(importlib.import_module, MODULES):
        for name in sorted(module.__all__):
            value, path = getattr(module, name), f"{module.__name__}.{name}"
            if inspect.isfunction(value):
                yield path + signature(value)
            elif not inspect.isclass(value):
                yield path
            else:
                bases = [b.__name__ for b in value.__bases__ if b.__name__[0].isupper()]
                made = "__init__" in vars(value) and name not in MADE_BY_US
                yield f"class {path}{signature(value.__init__) if made else ''} {bases}"
                yield from (f"  {name}.{member}" for member in members(value))


if __name__ == "__main__":
    print(*lines(), sep="\n")
