"""Print pip constraints that hold each dependency of users to its declared minimum."""

import tomllib
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))["project"]
extras = [group for name, group in project["optional-dependencies"].items() if name != "dev"]
for requirement in sorted({item for group in [project["dependencies"], *extras] for item in group}):
    print(requirement.replace(">=", "==", 1))
