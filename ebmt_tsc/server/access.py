"""Access control: API keys, and checks of the Host and Origin headers."""

from __future__ import annotations

import hmac
import ipaddress
import socket
from dataclasses import dataclass
from urllib.parse import urlsplit

from starlette.exceptions import HTTPException
from starlette.requests import Request

from ebmt_tsc.errors import EbmtError

KEY_VARIABLE = "EBMT_TSC_API_KEY"


@dataclass(frozen=True)
class Access:
    """The address that is bound, the API key if any, and further names for this server."""

    host: str
    key: str = ""
    names: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if not (self.key or _is_loopback(self.host)):
            raise EbmtError(
                f"serving on {self.host or 'every address'} needs an API key; set {KEY_VARIABLE}"
            )

    def check_host(self, request: Request) -> None:
        """Refuse a name that is not ours: a stranger's site can point its own at this machine."""
        try:
            name = urlsplit("//" + request.headers.get("host", "")).hostname or ""
        except ValueError:
            name = ""
        known = [self.host, *self.names]
        if not _is_loopback(self.host):
            known += [socket.gethostname(), *[name] * bool(_address(name))]
        if not (name and (_is_loopback(name) or name in map(str.lower, known))):
            raise HTTPException(403, f"unknown host {name!r}; start the server with --allow-host")

    def check_key(self, request: Request, given: object) -> None:
        """Take the key from a field or a bearer token. OmegaT does not escape a `+` in it."""
        bearer = request.headers.get("authorization", "").removeprefix("Bearer ")
        offered = [bearer, *([given, given.replace(" ", "+")] if isinstance(given, str) else [])]
        wanted = self.key.encode(errors="replace")
        if self.key and not any(
            hmac.compare_digest(o.encode(errors="replace"), wanted) for o in offered
        ):
            raise HTTPException(403, "Invalid API key")


def check_origin(request: Request) -> None:
    """Refuse a write that a browser makes for another site. Other clients name no origin."""
    origin, host = request.headers.get("origin"), request.headers.get("host", "").lower()
    is_ours = origin is None or origin.lower() in (f"http://{host}", f"https://{host}")
    if not is_ours or request.headers.get("sec-fetch-site") in ("cross-site", "same-site"):
        raise HTTPException(403, "writes from other origins are refused")


def _address(name: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(name)
    except ValueError:
        return None


def _is_loopback(name: str) -> bool:
    address = _address(name)
    return address.is_loopback if address else name.lower() == "localhost"
