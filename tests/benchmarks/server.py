"""A fake site in a process of its own, which answers with the benchmark's payloads.

Its lists are named for their sizes. It prints how to connect, and stops when its input closes.
"""

import json
import re
import sys
from pathlib import Path

from sharepoint_ds.testing import FakeSite, Fault
from tests.benchmarks import payloads


def serve(folder):
    parts = payloads.split((folder / "items_100000.xml").read_bytes())
    schema = payloads.make.get_list_response()
    with FakeSite() as fake:
        request = {}

        def answer(_):
            if request["operation"] == "GetList":
                return schema.replace(payloads.make.LIST_ID.encode(), request["id"].encode())
            if request["rowLimit"] == "0":  # SharePlum asks for everything at once
                return (folder / "items_10000.xml").read_bytes()
            after = re.search(r"p_ID=(\d+)", request.get("queryOptions", ""))
            return payloads.page(parts, int(after[1]) if after else 0, request["size"])

        def is_ours(call):
            known = lists.get(call.parameters.get("listName", "").upper())
            request.update(call.parameters, operation=call.operation, **(known or {}))
            return known

        lists = {}
        for size in (10_000, 100_000, 1_000_000):
            columns = {field.name: "Text" for field in payloads.make.FIELDS[15:]}
            guid = f"{{{str(fake.add_list(str(size), columns=columns).id).strip('{}')}}}".upper()
            lists[str(size)] = lists[guid] = {"size": size, "id": guid}
        # The list's own empty page is made, and thrown away.
        fake.inject(Fault.rewrite(answer), operation="GetList", when=is_ours)
        fake.inject(Fault.rewrite(answer), operation="GetListItems", when=is_ours)
        account = {"url": fake.url, "username": fake.username, "password": fake.password}
        print(json.dumps(account), flush=True)
        sys.stdin.read()


if __name__ == "__main__":
    serve(Path(sys.argv[1]))
