"""The command `check`."""

import contextlib
from typing import TYPE_CHECKING

import click

from sharepoint_ds._cli import terminal
from sharepoint_ds._cli.failures import FAILED, in_options
from sharepoint_ds._cli.options import SignIn, signs_in

if TYPE_CHECKING:
    from sharepoint_ds._client.check import Step

_STYLES = {"ok": "green", "warning": "bold yellow", "failed": "bold red", "skipped": "dim"}
_STATUS_WIDTH = 9


@click.command()
@click.argument("url")
@signs_in
def check(sign_in: SignIn) -> None:
    """Find out why a connection fails.

    It goes step by step from the host's name to the three services, stops at the first fault and
    says what to change.
    """
    from sharepoint_ds._client.check import check as steps

    failed = False
    try:
        for step in steps(sign_in.url, **sign_in.arguments()):
            # The status must tell the truth even if the reader has gone.
            with contextlib.suppress(BrokenPipeError):
                _show(step)
            failed = failed or step.status == "failed"
    except ValueError as error:
        raise click.UsageError(str(error)) from error
    if failed:
        raise click.exceptions.Exit(FAILED)


def _show(step: "Step") -> None:
    status = (step.status.ljust(_STATUS_WIDTH), _STYLES[step.status])
    terminal.say_wrapped((f"{step.name}: ", "bold"), in_options(step.detail), label=status)
    if step.advice:
        terminal.say_wrapped((in_options(step.advice), "bold"), label=" " * _STATUS_WIDTH)
