"""The player's JavaScript modules, as the dashboard serves them and an export embeds them."""

from collections.abc import Mapping
from pathlib import Path

STATIC = Path(__file__).parent / "static"


def modules(pictures: Mapping[str, Path]) -> dict[str, str]:
    """Source by name, as if the applications' `pictures` were in one folder with the rest."""
    found = {path.name: path.read_text("utf-8") for path in sorted(STATIC.glob("*.js"))}
    for number, (key, path) in enumerate(sorted(pictures.items())):
        name = f"picture-{number}.js"
        found[name] = path.read_text("utf-8").replace('from "lionviz/', 'from "./')
        found["pictures.js"] += f'import p{number} from "./{name}";\n'
        found["pictures.js"] += f'PICTURES["{key}"] = p{number};\n'
    return found
