"""The lionviz command, with a server that tests can slow down or make fail.

While LIONVIZ_HOME holds a file named `slow`, each element takes that many seconds to draw. While it
holds one named `fail`, drawing the text in that file raises an error. A file named `stop`
stops every study, and is then removed.
"""

import os
import sys
import time
from pathlib import Path
from threading import Thread

from streamlit.delta_generator import DeltaGenerator

from lionviz.cli import main
from lionviz.ui.compute.study_pool import Job

enqueue, start = DeltaGenerator._enqueue, Job.start
started = []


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


def start_on_record(job):
    started.append(job)
    start(job)


def stop_when_ordered():
    while True:
        time.sleep(0.1)
        if order("stop"):
            while started:
                if (job := started.pop()).running:
                    job.stop()
            (Path(os.environ["LIONVIZ_HOME"]) / "stop").unlink()


if __name__ == "__main__":
    DeltaGenerator._enqueue, Job.start = enqueue_badly, start_on_record
    Thread(target=stop_when_ordered, daemon=True).start()
    sys.exit(main())
