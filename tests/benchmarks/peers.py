"""Other people's ways to read the same responses."""

import io
import re
import subprocess

import pandas as pd
import requests
import shareplum
import zeep
from requests_ntlm import HttpNtlmAuth

from tests.benchmarks.payloads import SHARED


def read_xml(response, xpath):
    return pd.read_xml(io.BytesIO(response), xpath=xpath, namespaces={"z": "#RowsetSchema"})


def shareplum_list(account, title):
    auth = HttpNtlmAuth(account["username"], account["password"])
    return shareplum.Site(account["url"], auth=auth, huge_tree=True).List(title)


def zeep_reader(wsdl, operation, response):
    """Return a function in which zeep, with a real server's WSDL, parses the response."""
    client = zeep.Client(str(SHARED / "captures/wsdl" / wsdl))
    binding = client.service._binding
    reply = requests.Response()
    reply.status_code, reply._content = 200, response
    return lambda: binding.process_reply(client, binding.get(operation), reply)


def dotnet_seconds(path):
    """Return System.Data's best warm time, or None where neither .NET nor Mono is installed."""
    tool = SHARED / "dotnet/tool/run"
    run = subprocess.run(["sh", tool, "time", path], capture_output=True, text=True, check=False)
    if run.returncode == 127:
        return None
    run.check_returncode()
    return float(re.search(r'"seconds": *([\d.]+)', run.stdout)[1])
