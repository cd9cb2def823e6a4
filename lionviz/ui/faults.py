"""An error that nobody foresaw: one line for the host, and our own words for the user."""

import logging
import traceback
from pathlib import Path

import lionviz

LOGGED = "Unforeseen error"
NOT_DRAWN = (
    "lionviz met an error of its own, and could not draw this. Your settings are kept: change one "
    "to go on. To report it, send this page's address and the last line in the server's terminal."
)
NOT_APPLIED = (
    "lionviz met an error of its own, and could not apply your last change. The page shows the "
    "settings from before it. Try another value."
)
NOT_OPENED = "lionviz met an error of its own in this link, so the page shows other settings."

_log = logging.getLogger(__name__)


def log(error: BaseException) -> None:
    package = Path(lionviz.__file__).parent
    frames = traceback.extract_tb(error.__traceback__)
    ours = [frame for frame in frames if Path(frame.filename).is_relative_to(package)]
    places = (f"{Path(frame.filename).name}:{frame.lineno}" for frame in ours[-4:])
    _log.error("%s at %s: %.300r", LOGGED, " > ".join(places), error)
