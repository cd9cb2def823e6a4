"""The lionviz command, with a server that tests can slow down or make fail.

While LIONVIZ_HOME holds a file named `slow`, each element takes that many seconds to draw. While it
holds one named `fail`, drawing the text in that file raises an error.
"""

import os
import sys
import time
from pathlib import Path

from streamlit.delta_generator import DeltaGenerator

from lionviz.cli import main

enqueue = DeltaGenerator._enqueue


def order(name):
    try:
        return (Path(os.environ["LIONVIZ_HOME"]) / name).read_text()
    except FileNotFoundError:
        return ""


def enqueue_badly(self, kind, proto, *arguments, **options):
    time.sleep(float(order("slow") or 0))
    if (text := order("fail")) and text in f"{kind} {str(proto)[:300]}":
        raise KeyError("planted")
    return enqueue(self, kind, proto, *arguments, **options)


if __name__ == "__main__":
    DeltaGenerator._enqueue = enqueue_badly
    sys.exit(main())
