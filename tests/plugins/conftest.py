import sys

import pytest

from lionviz import algorithms, problems
from lionviz.plugins import origins


@pytest.fixture(autouse=True)
def forget_plugins(monkeypatch, tmp_path, request):
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.chdir(tmp_path)
    yield
    for name, origin in origins.KNOWN.items():
        (algorithms if origin.kind == "algorithm" else problems).registered().pop(name, None)
        if origin.module not in (request.module.__name__, "__main__"):
            sys.modules.pop(origin.module, None)
    origins.KNOWN.clear()
