"""Authentication.asmx: forms sign-in."""

from sharepoint_ds.testing._fake.markup import text_elements
from sharepoint_ds.testing._fake.server.gate import COOKIE, gate_of
from sharepoint_ds.testing._fake.soap import Service, SoapRequest

AUTHENTICATION = Service("authentication", "Authentication.asmx")


@AUTHENTICATION.operation("Mode")
def mode(request: SoapRequest) -> str:
    modes = {"forms": "Forms", "mixed": "Forms", "anonymous": "None"}
    return modes.get(request.farm.settings.auth, "Windows")


@AUTHENTICATION.operation("Login")
def login(request: SoapRequest) -> str:
    if mode(request) != "Forms":
        return text_elements(ErrorCode="NotInFormsAuthenticationMode", TimeoutSeconds=0)
    gate = gate_of(request.farm)
    user = gate.check_password(request.text("username"), request.text("password"))
    if user is None:
        return text_elements(ErrorCode="PasswordNotMatch", TimeoutSeconds=0)
    request.reply_headers["Set-Cookie"] = f"{COOKIE}={gate.issue_ticket(user)}; path=/; HttpOnly"
    seconds = int(request.farm.settings.cookie_lifetime)
    return text_elements(CookieName=COOKIE, ErrorCode="NoError", TimeoutSeconds=seconds)
