"""The names of an export's own files."""

MANIFEST = "manifest.json"

# In each list's folder, beside `items.<format>`.
SCHEMA = "schema.json"
VERSIONS = "versions.jsonl"
DOWNLOADS = "downloads.jsonl"
ATTACHMENTS = "attachments"
FILES = "files"

# Holds the lock, the checkpoint and every file that is still being written. A complete export
# has none.
WORK = ".sharepoint-ds"

# What a file system or a desktop puts into any folder, unasked.
LITTER = frozenset({"lost+found", ".DS_Store", "Thumbs.db", "desktop.ini"})
