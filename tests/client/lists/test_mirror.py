"""A list is edited at random while a copy stops and resumes at random pages."""

import os
import random
from contextlib import suppress

import pytest

from sharepoint_ds.testing import FakeSite, Fault
from tests.client.lists.building import WIDE, stable, wide_row

SEEDS = 150 if os.environ.get("HYPOTHESIS_PROFILE") == "long" else 6
ACTIONS = ["add"] * 5 + ["folder", "update", "move", "rename"] * 2
ACTIONS += ["delete", "delete folder", "restore", "column"]


class Editor:
    def __init__(self, made, chance, wide):
        self.made, self.chance, self.wide = made, chance, wide
        self.deleted = []
        self.count = 0

    def values(self):
        return wide_row(self.count) if self.wide else {"Title": str(self.count)}

    def edit(self, _call=None):
        self.count += 1
        made, pick = self.made, self.chance.choice
        rows = made.rows
        folders = {
            n: row["FileRef"][len(made.path) :] for n, row in rows.items() if row["FSObjType"]
        }
        place, name = pick(["", *folders.values()]), pick("ABCDEF")
        action = pick(ACTIONS)
        # Names are few, so that they are reused; the fake refuses what a farm would.
        with suppress(ValueError, FileExistsError, KeyError, IndexError):
            if action == "add":
                made.add_row(self.values(), folder=place)
            elif action == "folder":
                made.add_folder(f"{place}/{name}")
            elif action == "update":
                made.update(pick(list(rows)), self.values())
            elif action == "move":
                made.move(pick(list(rows)), place)
            elif action == "rename":
                made.rename(pick(list(folders)), name)
            elif action == "restore":
                made.restore(self.deleted.pop(self.chance.randrange(len(self.deleted))))
            elif action == "column" and self.chance.random() < 0.15:
                made.add_column(f"C{self.count}", "Text")
            elif action.startswith("delete"):
                self.deleted.append(pick(list(folders if action == "delete folder" else rows)))
                made.delete(self.deleted[-1])


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(SEEDS))
def test_the_copy_ends_equal(seed):
    chance, wide = random.Random(seed), seed % 3 == 2
    with FakeSite(view_threshold=9, changes_per_call=3) as fake:
        editor = Editor(fake.add_list("Tasks", columns=WIDE if wide else {}), chance, wide)
        site, copy, token = fake.connect(), {}, None
        for _ in range(30):
            editor.edit()
        for _ in range(3):
            during_calls = fake.inject(Fault.run(editor.edit), every=7)
            for _ in range(6):
                for page in site.lists["Tasks"].changes(token):
                    page.apply(copy)
                    token = page.token
                    for _ in range(chance.choice([0, 0, 1, 3])):
                        editor.edit()
                    if chance.random() < 0.4:
                        break
            during_calls.remove()
            for page in site.lists["Tasks"].changes(token):
                page.apply(copy)
                token = page.token
            truth = {row.ID: row for row in site.lists["Tasks"].items(include_folders=True)}
            assert len(truth) == len(editor.made.rows)
            assert stable(copy) == stable(truth)
