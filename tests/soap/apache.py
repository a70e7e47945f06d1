"""Real Apache with mod_auth_gssapi, and a real MIT KDC, on free loopback ports."""

import os
import signal
import socket
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from tests.soap.scripted import free_port

MODULES = Path("/usr/lib/apache2/modules")
REALM = "EXAMPLE.TEST"
_NEEDED = (
    "mpm_prefork",
    "authn_core",
    "authz_core",
    "authz_user",
    "auth_gssapi",
    "proxy",
    "proxy_http",
)


@contextmanager
def open_folder():
    """Yield a folder that Apache's workers can read, which pytest's own are not under root."""
    with tempfile.TemporaryDirectory() as name:
        Path(name).chmod(0o755)
        yield Path(name)


@contextmanager
def running(command, port, log, environment=None):
    # Apache signals its whole process group as it stops, so it gets its own.
    process = subprocess.Popen(command, env=environment, start_new_session=True)
    try:
        deadline = time.monotonic() + 30
        while not _listens(port):
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(
                    f"{command[0]} did not start: {log.exists() and log.read_text()}"
                )
            time.sleep(0.02)
        yield
    finally:
        process.send_signal(signal.SIGTERM)
        process.wait(30)


def _listens(port):
    with socket.socket() as sock:
        return sock.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def apache(program, folder, backend, *, keytab=None, requests_a_connection=100):
    """Sign callers in by Kerberos with a keytab, or else by NTLM. Yield the port."""
    port, log = free_port(), folder / "error.log"
    (folder / "users").write_text("EXAMPLE:ada:secret\n")
    lines = [
        *(f"LoadModule {name}_module {MODULES}/mod_{name}.so" for name in _NEEDED),
        f"ServerRoot {folder}",
        f"DefaultRuntimeDir {folder}",
        f"PidFile {folder}/apache.pid",
        f"ErrorLog {log}",
        "ServerName 127.0.0.1",
        f"Listen 127.0.0.1:{port}",
        *(["User www-data", "Group www-data"] if os.geteuid() == 0 else []),
        "StartServers 10",
        f"MaxKeepAliveRequests {requests_a_connection}",
        f"ProxyPass / {backend}/",
        "ProxyPreserveHost On",
        "<Location />",
        "AuthType GSSAPI",
        "AuthName test",
        f"GssapiAllowedMech {'krb5' if keytab else 'ntlmssp'}",
        *([f"GssapiCredStore keytab:{keytab}"] if keytab else []),
        "GssapiConnectionBound On",
        "Require valid-user",
        "</Location>",
    ]
    (folder / "apache.conf").write_text("\n".join(lines) + "\n")
    environment = {**os.environ, "NTLM_USER_FILE": str(folder / "users"), "KRB5RCACHETYPE": "none"}
    if keytab:  # With the NTLM plug-in loaded but not allowed, an NTLM token can crash a worker.
        environment["GSS_MECH_CONFIG"] = os.devnull
    with running([program, "-f", folder / "apache.conf", "-DFOREGROUND"], port, log, environment):
        yield port


@contextmanager
def kdc(need_program, folder, monkeypatch):
    """Run a realm with the user ada, and point this process at it. Yield the service's keytab."""
    port, keytab, log = free_port(), folder / "http.keytab", folder / "kdc.log"
    address = f"127.0.0.1:{port}"
    (folder / "krb5.conf").write_text(f"""
[libdefaults]
  default_realm = {REALM}
  dns_lookup_kdc = false
  dns_lookup_realm = false
  dns_canonicalize_hostname = false
  qualify_shortname = ""
  rdns = false
[logging]
  kdc = FILE:{log}
[realms]
  {REALM} = {{
    kdc = {address}
    kdc_listen = {address}
    kdc_tcp_listen = {address}
    database_name = {folder}/principal
    key_stash_file = {folder}/stash
  }}
""")
    monkeypatch.setenv("KRB5_CONFIG", str(folder / "krb5.conf"))
    monkeypatch.setenv("KRB5_KDC_PROFILE", str(folder / "krb5.conf"))
    monkeypatch.setenv("KRB5CCNAME", f"FILE:{folder}/cache")
    admin = [need_program("kadmin.local"), "-q"]
    for command in (
        [need_program("kdb5_util"), "create", "-s", "-P", "master"],
        [*admin, "addprinc +requires_preauth -pw secret ada"],
        [*admin, "addprinc -randkey HTTP/localhost"],
        [*admin, f"ktadd -k {keytab} HTTP/localhost"],
    ):
        subprocess.run(command, check=True, capture_output=True)
    keytab.chmod(0o644)
    with running([need_program("krb5kdc"), "-n"], port, log):
        yield keytab
