"""The TLS context of a site: whom it trusts, and the certificate that it shows."""

import os
import ssl
from pathlib import Path

import truststore

from sharepoint_ds._errors import TransportError
from sharepoint_ds._soap.options import FilePath, Options

HANDSHAKE_ADVICE = (
    "the server may want a client certificate (cert=), or may offer nothing as new as TLS 1.2."
)


class TlsError(TransportError):
    """A certificate is not trusted or cannot be used, or the handshake failed."""


def make_context(options: Options) -> ssl.SSLContext | None:
    """Return a context of the site's own, so that nothing global is changed. HTTP has none."""
    if not options.origin.startswith("https:"):
        return None
    context: ssl.SSLContext
    if isinstance(options.verify, ssl.SSLContext):
        context = options.verify
    elif options.verify is True:
        context = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        if bundle := os.environ.get("REQUESTS_CA_BUNDLE"):
            _trust(context, bundle, "REQUESTS_CA_BUNDLE")
    else:
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        if options.verify is False:
            context.check_hostname = False
            context.verify_mode = ssl.CERT_NONE
        else:
            _trust(context, options.verify, "verify")
    certificate, key, password = options.cert_parts
    if certificate is not None:
        context.post_handshake_auth = True  # IIS asks for the certificate after the handshake
        try:
            # With no password at all, OpenSSL would prompt on the terminal.
            context.load_cert_chain(certificate, key, password or "")
        except OSError as error:
            raise TlsError(
                f"The client certificate {os.fspath(certificate)!r} cannot be used: {error}. Give "
                "one PEM file with its key, or cert=(certificate, key), or (certificate, key, "
                "password) if the key is encrypted."
            ) from None
    return context


def verifies(options: Options) -> bool:
    """Say whether the server's certificate is checked."""
    verify = options.verify
    # Only a plain context can be asked: truststore's turns its own flag off for each handshake.
    if isinstance(verify, ssl.SSLContext) and type(verify).__module__ == "ssl":
        return verify.verify_mode != ssl.CERT_NONE
    return verify is not False


def _trust(context: ssl.SSLContext, source: FilePath, option: str) -> None:
    path = Path(source)
    try:
        if path.is_dir():
            context.load_verify_locations(capath=path)
        elif (data := path.read_bytes()).startswith(b"\x30\x82"):  # DER, as Windows exports it
            context.load_verify_locations(cadata=data)
        else:
            context.load_verify_locations(cafile=path)
    except OSError as error:
        raise TlsError(
            f"{option} names {str(path)!r}, which gives no certificate: {error}. "
            "Export the authority's certificate as PEM or DER."
        ) from None


def tls_problem(error: ssl.SSLError) -> tuple[str, str]:
    """Return what went wrong in a TLS handshake, and what to change."""
    if isinstance(error, ssl.SSLCertVerificationError):
        reason = str(getattr(error, "verify_message", None) or error).rstrip(".")
        problem = f"the server's certificate is not trusted ({reason})"
        if "mismatch" in reason.lower():
            return problem, "Connect by the host name that the certificate is for."
        if "expired" in reason or "not yet valid" in reason:
            return problem, "Check this machine's clock, then ask for the certificate's renewal."
        return problem, (
            "Add your company's certificate authority to the system's trust store, or give its "
            "file as verify=."
        )
    reason = str(getattr(error, "reason", None) or error)
    problem = f"TLS failed ({reason.lower().replace('_', ' ')})"
    if any(word in reason for word in ("WRONG_VERSION", "RECORD_LAYER", "PACKET_LENGTH")):
        return problem, "This port does not seem to speak TLS. Try http://, or another port."
    if any(word in reason for word in ("CERTIFICATE", "UNKNOWN_CA")):
        return problem, "The server wants a client certificate that it trusts. Give one as cert=."
    return problem, f"Ask the farm's administrator: {HANDSHAKE_ADVICE}"
