"""A whole application, with can.js: the drinks can that takes the least metal.

Run as a script, it is the lionviz command with this application added.
"""

import sys
from pathlib import Path

import numpy as np

from lionviz import problems
from lionviz.cli import main
from lionviz.core import Assessment, Problem, checks
from lionviz.problems.application import BEST_KNOWN, Application, Check, Rule
from lionviz.problems.entry import Entry, Listing
from lionviz.problems.option import Option


class Can(Application):
    picture = Path(__file__).with_suffix(".js")
    quantity, gain, thing, sizes = "Least metal", "smaller", "can", "Sizes in centimetres"

    def __init__(self, volume, lids):
        self.volume, self.lids = volume, lids
        self.designs = {BEST_KNOWN: np.array([3.75, 7.5])}

    def assess(self, x):
        radius, height = x.T
        metal = np.pi * radius * (self.lids * radius + 2 * height)
        return Assessment(metal, np.maximum(0, 1 - np.pi * radius**2 * height / self.volume))

    def describe(self):
        return {"volume": self.volume}

    def state(self, x):
        return {"size": x[0]}

    def check(self, x):
        assessed = self.assess(np.array([x]))
        full = not assessed.violation[0]
        words = "It holds enough." if full else "It is too small."
        return Check(assessed.objective[0], full, [Rule("Volume", None, full, words)], words)

    def edit(self, edit):
        return {"volume": edit.get("volume")}


def build(dim, volume=330, topless=False):
    can = Can(volume, 1 if topless else 2)
    return Problem(
        "can",
        lambda x: can.assess(x).objective,
        [(1, 10), (1, 30)],
        title="Drinks can",
        variables=("Radius", "Height"),
        options={"volume": volume} | ({"topless": True} if topless else {}),
        assess=can.assess,
        unit="cm²",
        model=can,
    )


ENTRY = Entry(
    name="can",
    title="Drinks can",
    group="Applications",
    formula="2πr² + 2πrh",
    character="Find the can that holds the drink in the least metal.",
    dims=(2,),
    default_dim=2,
    build=build,
    own_options=(
        Option("volume", lambda value: checks.whole_number(value, "volume", 1, 5000)),
        Option.switch("topless", label="No lid", help="Leave the top open."),
    ),
    listing=Listing("A drinks can", "pso", 400),
)

if __name__ == "__main__":
    problems.registered()[ENTRY.name] = ENTRY
    sys.exit(main())
