"""No page's thread is the first to import a library."""

import ast
import asyncio
import subprocess
import sys
import threading
from pathlib import Path

import lionviz
from lionviz.ui.server import preload

PACKAGE = Path(lionviz.__file__).parent


def late_imports():
    for path in PACKAGE.rglob("*.py"):
        if path.parent.name == "cli":
            continue
        for function in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(function, ast.FunctionDef):
                for node in ast.walk(function):
                    if isinstance(node, ast.Import):
                        yield from (alias.name for alias in node.names)
                    elif isinstance(node, ast.ImportFrom):
                        yield node.module


def test_every_library_that_a_function_imports_is_loaded_beforehand():
    code = "import sys, lionviz.ui.server.preload as it; it.import_all(); print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    not_for_pages = {"distributed", "lionviz.player.notebook"}
    needed = set(late_imports()) - not_for_pages
    assert "pandas" in needed
    assert needed - set(done.stdout.split()) == set()


def test_files_are_served_at_once_and_pages_wait_for_the_imports(monkeypatch, run_async):
    imported, served = threading.Event(), []
    monkeypatch.setattr(preload, "import_all", lambda: imported.wait(30))

    async def app(scope, receive, send):
        served.append((scope["type"], imported.is_set()))

    async def visit():
        gate = preload.Preload(app)
        page = asyncio.ensure_future(gate({"type": "websocket"}, None, None))
        await asyncio.sleep(0)
        await gate({"type": "http"}, None, None)
        imported.set()
        await page

    run_async(visit())
    assert served == [("http", False), ("websocket", True)]
