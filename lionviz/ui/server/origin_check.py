"""Which websockets reach Streamlit."""

from starlette.datastructures import Headers
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose
from streamlit import config

_POLICY_VIOLATION = 1008


class OwnPagesOnly:
    """Refuses a page of another site. Streamlit would first ask a web service for our address."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "websocket" and _is_foreign(Headers(scope=scope)):
            await WebSocketClose(_POLICY_VIOLATION)(scope, receive, send)
            return
        try:
            await self.app(scope, receive, send)
        except RuntimeError as error:
            # Streamlit closes a socket twice if its tab is closed while it is being sent to.
            if "once a close message has been sent" not in str(error):
                raise


def _is_foreign(headers: Headers) -> bool:
    origin = headers.get("origin")
    if origin is None or origin in config.get_option("server.corsAllowedOrigins"):
        return False
    return origin.partition("://")[2] != headers.get("host")
