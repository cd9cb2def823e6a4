"""What the page says of the ready-made studies, beyond what their own runs show."""

from dataclasses import replace

from lionviz.ui.state.sensitivity import READY_MADE, SensitivityState

# The buttons share one row with other controls, so a longer label needs a shorter one elsewhere.
_LABELS = {"mc0": "mc0: spread", "ths against thls": "ths/thls", "MOA's radius": "MOA radius"}
HELP = (
    "Open a study that is set up already: LPO's cub spread (mc0), its stalls before a takeover "
    "(ths) against those before a sweep (thls), LPOA's territory ratio, ELAPO's points mirrored "
    "(Nq) or MOA's radius."
)

# tests/ui/sensitivity/test_ready_made.py holds each of these to measured runs.
_REMARKS = {
    "mc0": "mc0 matters mainly at the extremes: from 0.5 to 3, the speed changes little.",
    "ths against thls": (
        "Short waits win only on a tight budget: given 100,000 calls, the settings end alike."
    ),
    "Territory ratio": (
        "In a small territory, lions huddle too soon. From 0.4 up, the mean error hardly changes."
    ),
    "Nq": "The gain is only a pull to the centre: with the optimum moved, a large Nq is slower.",
}


def label(name: str) -> str:
    return _LABELS.get(name, name)


def remarks(study: SensitivityState) -> list[str]:
    """Where the parameter hardly matters. An edited study gets none, as none was measured on it."""
    plain = replace(study, moved=False)
    names = (name for name in READY_MADE if SensitivityState.ready_made(name) == plain)
    return [_REMARKS[name] for name in names if name in _REMARKS]
