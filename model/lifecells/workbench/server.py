"""The web server: one page, its static files, and calls that run on the worker thread."""

import asyncio
import importlib.util
import json
import mimetypes
import secrets
import socket
from collections.abc import Callable
from pathlib import Path

import uvicorn
from starlette.applications import Starlette
from starlette.requests import Request
from starlette.responses import FileResponse, JSONResponse, Response
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles

from lifecells.errors import LifecellsError, notices
from lifecells.workbench.guard import Guard
from lifecells.workbench.open_models import OpenModels
from lifecells.workbench.worker import Stopped, Yielded

STATIC = Path(__file__).parent / "static"
LIBRARIES = ("codemirror", "echart")
USUAL_PORT = 8642


class Server:
    def __init__(self, open_models: OpenModels, port: int | None) -> None:
        """Listens from the start, so the address works as soon as it is known."""
        self.open_models = open_models
        self.socket = _listening(port)
        self.token = secrets.token_urlsafe(32)
        self.port: int = self.socket.getsockname()[1]
        self.address = f"http://127.0.0.1:{self.port}/?token={self.token}"
        mimetypes.add_type("text/javascript", ".js")  # Windows' registry may say otherwise.
        mimetypes.add_type("text/css", ".css")
        routes = [
            Route("/", lambda request: FileResponse(STATIC / "index.html")),
            Route("/api/progress", self._progress, methods=["POST"]),
            Route("/api/stop", self._stop, methods=["POST"]),
            Route("/api/{name}", self._call, methods=["POST"]),
            *(Mount(f"/static/{name}", StaticFiles(directory=_bundle(name))) for name in LIBRARIES),
            Mount("/static", StaticFiles(directory=STATIC)),
        ]
        config = uvicorn.Config(
            Guard(Starlette(routes=routes), self.token, self.port),
            lifespan="off",
            ws="none",
            log_config=None,
            log_level="error",
            access_log=False,  # It would hold the token.
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=3,
        )
        self.uvicorn = _Uvicorn(config, open_models.worker.stop)

    def run(self) -> None:
        self.uvicorn.run([self.socket])

    async def _progress(self, request: Request) -> Response:
        done, total, doing = self.open_models.worker.progress
        return JSONResponse({"done": done, "total": total, "doing": doing})

    async def _stop(self, request: Request) -> Response:
        self.open_models.worker.stop()
        return JSONResponse({})

    async def _call(self, request: Request) -> Response:
        try:
            arguments = await request.json()
        except ValueError:
            return _json({"error": "The request is not JSON."}, 400)
        try:
            result = await asyncio.wrap_future(
                self.open_models.ask(request.path_params["name"], arguments)
            )
        except LifecellsError as error:
            return _json({"error": str(error)}, 400)
        except OSError as error:
            return _json({"error": f"{error.filename or 'A file'}: {error.strerror}."}, 400)
        except Stopped:
            return _json({"error": "Stopped."}, 400)
        except Yielded:
            return _json({"again": True})
        except Exception as error:
            notices.exception("The workbench failed. Your edits are kept.")
            return _json({"error": f"The workbench failed ({error!r}). Your edits are kept."}, 500)
        if isinstance(result, bytes):
            return Response(result, media_type="application/octet-stream")
        return _json(result)


class _Uvicorn(uvicorn.Server):
    def __init__(self, config: uvicorn.Config, stop_calculating: Callable[[], None]) -> None:
        super().__init__(config)
        self.stop_calculating = stop_calculating

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        self.stop_calculating()
        await super().shutdown(sockets)


def _json(content: object, status: int = 200) -> Response:
    return Response(json.dumps(content, allow_nan=False), status, media_type="application/json")


def _listening(port: int | None) -> socket.socket:
    try:
        return socket.create_server(("127.0.0.1", USUAL_PORT if port is None else port))
    except OSError:
        if port is None:
            return _listening(0)
        raise LifecellsError(f"--port {port}: is in use or not allowed. Choose another.") from None


def _bundle(name: str) -> Path:
    """NiceGUI's wheel carries these libraries ready for a browser, so we need no Node or CDN."""
    spec = importlib.util.find_spec("nicegui")
    folder = Path(spec.origin).parent / "elements" / name / "dist" if spec and spec.origin else None
    if folder is None or not (folder / "index.js").is_file():
        raise LifecellsError("The workbench needs NiceGUI 4: pip install 'nicegui>=4.2,<5'")
    return folder
