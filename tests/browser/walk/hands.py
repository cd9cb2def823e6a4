"""How a user works each kind of control. Each returns the value that it should then show."""

import re

FORMULAS = ("x^2+y^2", "x^2+y^2+z^2", "x1^2+x2^2+x3^2+x4^2", "sin(x)*y", "abs(x)", "x^2+")
TABLES = (
    "problem,Mine,DE,PSO\nf1,1,3,2\nf2,14,12,31\nf3,5,6,7",
    "algorithm,problem,error\nA,f1,1\nA,f1,2\nB,f1,3\nB,f1,5\nA,f2,1\nA,f2,4\nB,f2,2\nB,f2,8",
    "no table",
)
MAP = "type octile\nheight 8\nwidth 8\nmap\n" + "........\n" * 3 + "..@@@...\n" + "........\n" * 4
ANY = None  # the value that follows cannot be foreseen
_NUMBER = re.compile(r"\d+\.?\d*(e-?\d+)?")


def select(rng, control, root, wanted=None):
    root.locator('button[aria-label="Open"]').click()
    if wanted:
        root.get_by_role("combobox").fill(wanted)
        root.page.get_by_role("option", name=wanted, exact=True).click()
        return wanted
    return _pick_option(rng, root.page, control["value"])


def multiselect(rng, control, root):
    chosen = [name for name in control["value"].split("|") if name]
    if chosen and rng.random() < 0.25 * len(chosen):
        root.locator("[data-tag] button").nth(rng.randrange(len(chosen))).click()
    else:
        root.locator('button[aria-label="Open"]').click()
        _pick_option(rng, root.page, None)
        root.page.keyboard.press("Escape")
    return ANY


def number(rng, control, root):
    steps = root.locator('button[data-testid^="stNumberInputStep"]:enabled')
    if (count := steps.count()) and rng.random() < 0.5:
        steps.nth(rng.randrange(count)).click()
        return ANY
    box = root.locator("input")
    least = max(int(float(box.get_attribute("min") or 0)), 0)
    scale = 100 if float(control["value"] or 0) >= 100 else 1
    return _enter(rng, box, str((least + rng.randint(1, 6)) * scale))


def text(rng, control, root):
    held = control["value"]
    numbers = list(_NUMBER.finditer(held))
    if re.search("[xyz]", held):
        typed = rng.choice(FORMULAS)
    elif rng.random() < 0.15:
        typed = "abc"
    elif numbers:
        last = numbers[-1]
        larger = int(float(last[0])) + rng.randint(1, 3)
        typed = f"{held[: last.start()]}{larger}{held[last.end() :]}"
    else:
        typed = rng.choice(("2", "1, 3"))
    return _enter(rng, root.locator("input"), typed)


def table(rng, control, root):
    return _enter(rng, root.locator("textarea"), rng.choice(TABLES), "Control+Enter")


def slider(rng, control, root):
    root.locator("input").press(rng.choice(("ArrowLeft", "ArrowRight", "PageUp")))
    return root.locator("input").get_attribute("aria-valuetext")


def switch(rng, control, root):
    root.locator("label").first.click(position={"x": 10, "y": 10})
    return "false" if control["value"] == "true" else "true"


def choice(rng, control, root):
    options = root.locator('button[role="radio"], [data-testid="stRadioOption"]')
    others = [at for at, each in enumerate(options.all_inner_texts()) if each != control["value"]]
    option = options.nth(rng.choice(others or [0]))
    words = option.inner_text().strip()
    option.click()
    return words


def upload(rng, control, root):
    held = root.locator('[data-testid="stFileChipDeleteBtn"] button')
    if held.count() and rng.random() < 0.5:
        held.first.click()
        return ANY
    name, content = (
        ("room.map", MAP) if ".map" in control["name"] else ("a.csv", rng.choice(TABLES))
    )
    file = {"name": name, "mimeType": "text/plain", "buffer": content.encode()}
    root.locator("input").set_input_files(file)
    return ANY


def button(rng, control, root):
    root.locator("button:visible").first.click()
    return ANY


def fold(rng, control, root):
    root.locator("summary").click()
    return ANY


def chart(rng, control, root):
    marks = root.locator(".point")
    box = marks.nth(rng.randrange(marks.count() or 1)).bounding_box()
    if box:
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        root.page.mouse.click(x, y, delay=80)
    return ANY


def player(rng, control, root):
    root.click()
    return ANY


def _pick_option(rng, page, held):
    options = page.get_by_role("option").filter(visible=True)
    options.first.wait_for()
    listed = [words.strip() for words in options.all_inner_texts()]
    words = rng.choice([each for each in listed if each != held] or [held])
    page.get_by_role("option", name=words, exact=True).first.click()
    return words


def _enter(rng, box, typed, key="Enter"):
    box.fill(typed)
    if rng.random() < 0.7:
        box.press(key)
    else:
        box.blur()
    return typed
