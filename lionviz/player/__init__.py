"""The animation: one payload built in Python, played by the ES modules in `static/`."""

from lionviz.player.modules import STATIC
from lionviz.player.payload import build_design_payload, build_payload, build_still_payload

__all__ = ["STATIC", "build_design_payload", "build_payload", "build_still_payload"]
