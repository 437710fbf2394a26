"""Asking an RFC 3161 server for a time stamp: reportgen's only use of the network."""

import base64
import ssl
from http.client import HTTPException
from typing import Any
from urllib import request
from urllib.error import HTTPError, URLError
from urllib.parse import unquote, urlsplit

from asn1crypto import tsp
from pyhanko.sign.timestamps import TimeStamper, TimestampRequestError

from reportgen.problems import InputError, Problem
from reportgen.signing.pdf import MIB

TIME_STAMP_SECONDS = 20


class TimeServer(TimeStamper):
    """Goes through the system's proxy and trusts the system's authorities, which pyHanko's own client does not."""

    def __init__(self, url: str) -> None:
        if not _is_web_address(url):
            hint = "Give the address of an RFC 3161 server, beginning http:// or https://."
            raise InputError(Problem("bad_time_stamp_url", f"'{url}' is not a time stamp server's address.", hint=hint))
        super().__init__()  # type: ignore[no-untyped-call]
        self._address = urlsplit(url)

    async def async_request_tsa_response(self, req: tsp.TimeStampReq) -> tsp.TimeStampResp:
        account, _, host = self._address.netloc.rpartition("@")
        question = request.Request(self._address._replace(netloc=host).geturl(), req.dump(), _HEADERS)
        if account:
            question.add_unredirected_header(
                "Authorization", f"Basic {base64.b64encode(unquote(account).encode()).decode()}"
            )
        with request.build_opener(_PostAgain).open(question, timeout=TIME_STAMP_SECONDS) as answer:
            return tsp.TimeStampResp.load(answer.read(MIB))

    async def async_timestamp(self, message_digest: bytes, md_algorithm: str) -> Any:
        try:
            return await super().async_timestamp(message_digest, md_algorithm)
        except (OSError, HTTPException, ValueError, TypeError, KeyError) as error:
            message = f"No time stamp came from {self._address.hostname}{self._route()}: {_cause(error).rstrip('.')}."
            hint = "Nothing was signed. Check the address, or sign without --timestamp."
            if isinstance(getattr(error, "reason", None), ssl.SSLCertVerificationError):
                hint = "Nothing was signed. Add the server's authority to the system's, or name it in SSL_CERT_FILE."
            raise InputError(Problem("time_stamp_failed", message, hint=hint)) from error

    def _route(self) -> str:
        proxied = self._address.scheme in request.getproxies() and not request.proxy_bypass(
            self._address.hostname or ""
        )
        return " through the proxy" if proxied else ""


_HEADERS = {"Content-Type": "application/timestamp-query", "Accept": "application/timestamp-reply"}


class _PostAgain(request.HTTPRedirectHandler):
    """The library would follow a server that has moved without the question."""

    def redirect_request(self, req: Any, fp: Any, code: int, msg: str, headers: Any, newurl: str) -> Any:
        return request.Request(newurl, req.data, _HEADERS) if _is_web_address(newurl) else None


def _is_web_address(url: str) -> bool:
    try:
        parts = urlsplit(url)
        return parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0
    except ValueError:
        return False


def _cause(error: Exception) -> str:
    if isinstance(error, HTTPError):
        return f"it answered {error.code} {error.reason}"
    reason = error.reason if isinstance(error, URLError) else error
    if isinstance(reason, TimeoutError):
        return "no answer in time"
    if isinstance(reason, ssl.SSLCertVerificationError):
        return f"its certificate is not trusted ({reason.verify_message})"
    if isinstance(reason, TimestampRequestError | OSError | str):
        return getattr(reason, "strerror", None) or str(reason)
    return "its answer is not a time stamp"
