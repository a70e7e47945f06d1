"""How to cut a read so that no request passes one of a farm's two thresholds."""

from collections.abc import Sequence
from dataclasses import dataclass

from sharepoint_ds._model.column import Column
from sharepoint_ds._model.values import Lookup, Term, User
from sharepoint_ds._query.caml import SortKey
from sharepoint_ds._query.conditions import Comparison, Condition, Junction

BY_ID = (SortKey("ID"),)


@dataclass(frozen=True, slots=True, kw_only=True)
class Selection:
    """Which items to read, and in what order.

    Attributes:
        where: What goes inside `Where`, if anything.
        order: The sort order.
        folder: A folder's path in the form of `FileRef`. Everything below it is read.
        after: No item that matches has this ID or a lower one.
        through: No item that matches has a higher ID than this.
    """

    where: str = ""
    order: tuple[SortKey, ...] = BY_ID
    folder: str | None = None
    after: int = 0
    through: int | None = None

    @property
    def in_id_order(self) -> bool:
        return self.order[0].name == "ID"


def id_bounds(condition: Condition | None) -> tuple[int, int | None]:
    """Return `after` and `through` as a condition implies them, so that windows can stay inside."""
    is_and = isinstance(condition, Junction) and condition.operator == "And"
    parts = condition.parts if isinstance(condition, Junction) and is_and else [condition]
    lows, highs = [0], []
    for part in parts:
        if isinstance(part, Comparison) and part.name == "ID" and isinstance(part.value, int):
            if part.operator in (">", ">=", "=="):
                lows.append(part.value - (part.operator != ">"))
            if part.operator in ("<", "<=", "=="):
                highs.append(part.value - (part.operator == "<"))
    return max(lows), min(highs, default=None)


def needs_join(column: Column) -> bool:
    """Tell whether a column counts against the lookup column threshold."""
    return column.python_type in (Lookup, User, Term) or column.type == "WorkflowStatus"


def column_groups(columns: Sequence[Column], size: int) -> list[list[Column]]:
    """Split columns so that no group has more than `size` joins. The first has all the rest."""
    joined = [column for column in columns if needs_join(column)]
    later = {column.name for column in joined[size:]}
    first = [column for column in columns if column.name not in later]
    return [first, *(joined[start : start + size] for start in range(size, len(joined), size))]
