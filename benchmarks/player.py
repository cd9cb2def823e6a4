"""The player's own speed: frames a second in each view, and its slider against the sidebar's."""

from statistics import median

import servers
from views import Playground, chromium

NINE = "0.1,0.2,0.3,0.5,1,2,3,5,10"
MANY = "algorithms=lpoa&shift=1&budget=20000&all_variables=1&dim"
FOUR = "algorithms=lpo,lpoa,elapo,moa"
VIEWS = {
    "One run": "/",
    "History, spread and gains": "/?algorithms=moa&budget=20000&history=1&progress=1",
    "History, following": "/?algorithms=pso&budget=20000&history=1&follow=1",
    "Four runs, history": f"/?{FOUR}&history=1",
    "All of 30 variables": f"/?{MANY}=30",
    "All of 100 variables": f"/?{MANY}=100",
    "All of 1,000 variables": f"/?{MANY}=1000",
    "Four runs, 30 variables": f"/?{FOUR}&dim=30&all_variables=1",
    "A wall of nine": f"/sensitivity?view=watch&mc0={NINE}",
}
MOMENTS = (0.02, 0.2, 0.6)  # shares of a run's calls, from which it is played
MOVES = 12


def frame_rate(view: Playground, share: float) -> float:
    clock = view.page.get_by_role("slider", name="Evaluations")
    clock.fill(str(round(share * int(clock.get_attribute("max") or 0))))
    view.page.wait_for_timeout(1000)  # for the link to follow
    return view.frame_rate()


def main() -> None:
    with servers.playground() as url, chromium() as browser:
        rates = {}
        print(f"{'Frames a second':28}{'median':>8}{'least':>8}{'of one run':>12}")
        for name, link in VIEWS.items():
            view = Playground(browser, url + link)
            found = [frame_rate(view, share) for share in MOMENTS]
            view.page.context.close()
            rates[name] = median(found)
            share = rates[name] / rates["One run"]
            print(f"{name:28}{rates[name]:8.1f}{min(found):8.1f}{share:12.2f}")

        sidebar, own = (Playground(browser, url + link) for link in ("/?seed=1", "/?vary=mc0"))
        keys = [("ArrowLeft", "ArrowRight")[move // 3 % 2] for move in range(MOVES)]
        pairs = [(sidebar.move("ArrowRight")["total"], own.slide(key)) for key in keys]
    slow, quick = (median(times) for times in zip(*pairs, strict=True))
    print(f"\nKey to picture: {slow:.0f} ms in the sidebar, and {quick:.1f} ms in the player.")
    print(f"The player's slider takes {quick / slow:.3f} of the time.")


if __name__ == "__main__":
    main()
