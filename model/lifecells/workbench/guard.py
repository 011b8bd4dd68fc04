"""Who may talk to the workbench. Editing a formula runs code, so this stands before everything.

The page needs the token in its address, and every call needs it in a header. Scripts and styles,
which a browser fetches by itself, may show it as a cookie instead. A cookie opens nothing else,
because a browser also sends it to other ports of the same machine.
"""

import secrets

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

TOKEN_HEADER = "x-lifecells-token"
_HEADERS = {
    "content-security-policy": (
        "default-src 'none'; script-src 'self'; connect-src 'self'; img-src 'self' data:; "
        "style-src 'self' 'unsafe-inline'; base-uri 'none'; form-action 'none'; "
        "frame-ancestors 'none'"
    ),
    "cross-origin-resource-policy": "same-origin",
    "referrer-policy": "no-referrer",
    "x-content-type-options": "nosniff",
    "cache-control": "no-cache, private",
}


class Guard:
    def __init__(self, app: ASGIApp, token: str, port: int) -> None:
        self.app = app
        self.token = token
        self.cookie = f"lifecells-{port}"
        suffix = "" if port == 80 else f":{port}"
        self.hosts = (f"127.0.0.1{suffix}", f"localhost{suffix}")

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await send({"type": "websocket.close", "code": 1008})  # The workbench has no sockets.
            return
        refusal = self._refusal(HTTPConnection(scope))

        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers.update(_HEADERS)
                if scope["path"] == "/" and not refusal:
                    cookie = f"{self.cookie}={self.token}; Path=/static; HttpOnly; SameSite=Strict"
                    headers.append("set-cookie", cookie)
            await send(message)

        app = PlainTextResponse(refusal, 403) if refusal else self.app
        await app(scope, receive, with_headers)

    def _refusal(self, request: HTTPConnection) -> str:
        host = request.headers.get("host", "")
        if host not in self.hosts:
            return f"Refused: the workbench answers only as {self.hosts[0]}."
        if request.headers.get("origin", f"http://{host}") != f"http://{host}":
            return "Refused: the request came from another site."
        shown = [request.headers.get(TOKEN_HEADER), request.query_params.get("token")]
        if request.scope["path"].startswith("/static/"):
            shown.append(request.cookies.get(self.cookie))
        if any(
            each and secrets.compare_digest(each.encode(), self.token.encode()) for each in shown
        ):
            return ""
        return "Refused: open the whole address that 'lifecells serve' printed, with its token."
