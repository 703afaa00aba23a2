"""The workbench's files, for every path that no route has."""

import mimetypes
from pathlib import Path

from starlette.exceptions import HTTPException
from starlette.responses import HTMLResponse, Response
from starlette.staticfiles import StaticFiles
from starlette.types import Scope

# Python would take these from the system, and on Windows the registry may call a script text.
_TYPES = {
    ".css": "text/css",
    ".js": "text/javascript",
    ".mjs": "text/javascript",
    ".png": "image/png",
    ".svg": "image/svg+xml",
    ".woff2": "font/woff2",
}


class Workbench(StaticFiles):
    def __init__(self, folder: Path) -> None:
        super().__init__(directory=folder, check_dir=False)
        self._index = folder / "index.html"
        for ending, media_type in _TYPES.items():
            mimetypes.add_type(media_type, ending)

    async def check_config(self) -> None:
        """The API works without the page."""

    async def get_response(self, path: str, scope: Scope) -> Response:
        if scope["path"].startswith("/api/") or scope["method"] not in ("GET", "HEAD"):
            raise HTTPException(404, "no such route; they begin with /api/v1, and /docs lists them")
        if not self._index.exists():
            raise HTTPException(404, "the page has not been built; run 'make install'")
        # A path without a file's ending is one of the page's own views.
        is_file = Path(path).suffix
        response = await super().get_response(path, scope) if is_file else self._view(scope["path"])
        hashed = is_file and scope["path"].startswith("/assets/")
        response.headers["Cache-Control"] = "max-age=31536000, immutable" if hashed else "no-cache"
        return response

    def _view(self, path: str) -> Response:
        """The page's base is relative, so that it holds under any sub-path of a proxy."""
        root = "../" * (path.count("/") - 1) or "./"
        html = self._index.read_text(encoding="utf-8")
        return HTMLResponse(html.replace('<base href="/"', f'<base href="{root}"', 1))
