import os
import socket
import ssl
import subprocess
import sys
import warnings

import pytest
import trustme

from sharepoint_ds import Site
from sharepoint_ds._errors import warn
from sharepoint_ds.testing import FakeSite, Fault
from tests.cli.conftest import COMMAND


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ("items URL Taks", 1, "Did you mean 'Tasks'?"),
        ("items URL Tasks --select Titel", 1, "Did you mean 'Title'?"),
        ("items URL Tasks --where Stauts=Open", 1, "Did you mean 'Status'?"),
        ("items URL Tasks --where Due<soon", 1, "soon"),
        ("items URL Tasks --where nonsense", 1, "nonsense"),
        ("items URL Tasks --folder Nowhere", 1, "Nowhere"),
        ("items URL Tasks --limit -1", 2, "--limit"),
        ("items URL Tasks --password x", 2, "--password"),
        ("search URL pump --select Nope", 1, "Nope"),
        ("search URL pump --all --limit 3", 2, "not both"),
        ("lists URL/nowhere", 1, "nowhere"),
        ("lists ftp://127.0.0.1/", 2, "http"),
        ("lists URL --ca-file missing.pem", 2, "missing.pem"),
        ("lists URL --raise-limit dept=3", 2, "Did you mean 'depth'?"),
        ("lists URL --raise-limit depth=x", 2, "integer"),
        ("lists URL --raise-limit response_bytes=100", 1, "--raise-limit response_bytes=N"),
        ("decode missing.xml", 2, "does not exist"),
        ("verify missing", 2, "does not exist"),
    ],
)
def test_a_usual_mistake_gets_a_short_message(run, fake, arguments, status, message):
    result = run(*arguments.replace("URL", fake.url).split(), status=status)
    assert message in result.stderr
    assert len(result.stderr.splitlines()) <= 4
    assert result.stdout == ""


def test_a_wrong_password_costs_one_logon_and_is_not_shown(run, fake, monkeypatch):
    monkeypatch.setenv("SHAREPOINT_PASSWORD", "wrong-secret")
    result = run("lists", fake.url, "--recursive", "--verbose", status=1)
    assert "password" in result.stderr
    assert "wrong-secret" not in result.output
    assert fake.failed_logons == 1


def test_the_password_is_asked_for(run, fake, monkeypatch):
    monkeypatch.delenv("SHAREPOINT_PASSWORD")
    result = run("lists", fake.url, input=f"{fake.password}\n")
    assert result.stderr.startswith(f"Password for {fake.username}")
    assert fake.password not in result.output
    assert "Set SHAREPOINT_PASSWORD" in run("lists", fake.url, status=2).stderr


def test_advice_names_options_and_not_arguments(run, fake, monkeypatch):
    fake.auth = "forms"
    assert "--auth forms" in run("lists", fake.url, status=1).stderr
    assert "Tasks" in run("lists", fake.url, "--auth", "forms").stdout
    fake.auth = "ntlm"
    fake.inject(Fault.delay(5))
    assert "--timeout" in run("lists", fake.url, "--timeout=.3", "--retries=0", status=1).stderr
    monkeypatch.delenv("SHAREPOINT_USERNAME")
    assert "--username and SHAREPOINT_PASSWORD" in run("lists", fake.url, status=1).stderr


def test_a_company_authority_and_a_client_certificate(run, tmp_path):
    authority, context = trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    authority.configure_trust(context)
    context.verify_mode = ssl.CERT_REQUIRED
    client = authority.issue_cert("ada@example.test")
    authority.cert_pem.write_to_path(ca := tmp_path / "ca.pem")
    client.cert_chain_pems[0].write_to_path(cert := tmp_path / "cert.pem")
    client.private_key_pem.write_to_path(key := tmp_path / "key.pem")
    with FakeSite(tls=context, auth="anonymous") as fake:
        fake.add_list("Tasks")
        assert "--ca-file" in run("lists", fake.url, status=1).stderr
        run("lists", fake.url, "--ca-file", ca, "--retries=0", status=1)
        run("lists", fake.url, "--key", key, status=2)
        assert (
            "Tasks" in run("lists", fake.url, "--ca-file", ca, "--cert", cert, "--key", key).stdout
        )


def test_verbose_logs_calls_but_no_secrets_or_bodies(run, fake):
    log = run("items", fake.url, "Tasks", "-v").stderr
    assert "GetListItems" in log
    assert [word for word in (fake.password, "NTLM Tl", "pump seal") if word in log] == []
    assert "GetListItems" not in run("items", fake.url, "Tasks").stderr


def test_check_passes_a_good_site(run, fake):
    lines = run("check", fake.url).stdout.splitlines()
    assert lines[0].startswith("ok       name: ")
    assert lines[-1].startswith("ok       Search: ")


def test_check_stops_at_the_first_fault(run):
    with socket.socket() as unlistening:
        unlistening.bind(("127.0.0.1", 0))
        result = run("check", f"http://127.0.0.1:{unlistening.getsockname()[1]}/", status=1)
    *_, fault, advice = result.stdout.splitlines()
    assert fault.startswith("failed   connection: ")
    assert advice.startswith(" " * 9)


@pytest.mark.parametrize(
    ("module", "arguments", "extra"),
    [
        ("pyarrow", "export URL out --format parquet", "arrow"),
        ("sqlalchemy", "sync URL a.db", "sql"),
    ],
)
def test_a_missing_extra_names_its_install_command(fake, tmp_path, module, arguments, extra):
    script = f"import sys; sys.modules[{module!r}] = None; import sharepoint_ds._cli as c; c.main()"
    command = [sys.executable, "-c", script, *arguments.replace("URL", fake.url).split()]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 1
    assert f'pip install ".[{extra}]"' in done.stderr
    assert "Traceback" not in done.stderr


@pytest.mark.parametrize("form", ["table", "jsonl"])
def test_output_piped_to_head_ends_quietly(fake, form):
    fake.add_list("Long", columns={"Body": "Note"}, rows=[{"Body": "x" * 5000}] * 100)
    command = [*COMMAND, "items", fake.url, "Long", "--format", form]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert b"ID" in process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_warnings_are_short_lines_and_do_not_flood(run, fake, monkeypatch):
    def noisy(site):
        for number in range(25):
            warn(f"Odd thing {number}.")
        return []

    monkeypatch.setattr(Site, "lists", property(noisy))
    shown_by = warnings.showwarning
    lines = run("lists", fake.url, "--format", "json").stderr.splitlines()
    assert (lines[0], lines[-1], len(lines)) == (
        "warning: Odd thing 0.",
        "warning: And 5 more.",
        21,
    )
    assert warnings.showwarning is shown_by


@pytest.mark.parametrize("arguments", ["check URL/nowhere", "lists URL --recursive"])
def test_a_failure_is_status_1_though_the_reader_has_gone(fake, arguments):
    fake.deny(fake.webs["projects"])
    reader, writer = os.pipe()
    os.close(reader)
    command = [*COMMAND, *arguments.replace("URL", fake.url).split()]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, text=True)
    os.close(writer)
    assert done.returncode == 1
    assert "Broken" not in done.stderr


def test_other_options_for_an_export_are_named_as_they_are_typed(run, fake, tmp_path):
    run("export", fake.url, tmp_path, "--list", "Assets", "--files", "--format", "csv")
    message = run("export", fake.url, tmp_path, "--list", "Assets", "--versions", status=1).stderr
    for words in ("with --files", "with --format csv", "without --versions"):
        assert words in message
