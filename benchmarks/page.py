"""What a page from `--format html` costs Chromium to open and to scroll.

    april-stream novel.txt --format html -o novel.html
    python benchmarks/page.py novel.html

The yardstick is the same page with scripts off, when every picture is in the document from the
start. Times are CPU time of the page's main thread. Needs Playwright, and Chromium on the PATH.
"""

import argparse
import shutil
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

_FLAGS = ["gpu", "quic", "background-networking", "component-update", "sync"]
_SCREEN = {"width": 1300, "height": 900}
_STEPS = 20


def costs(browser: Browser, path: Path, scripts: bool) -> dict[str, float]:
    with browser.new_context(viewport=_SCREEN, java_script_enabled=scripts) as context:
        page = context.new_page()
        session = context.new_cdp_session(page)
        session.send("Performance.enable", {"timeDomain": "threadTicks"})

        def metric(name: str) -> float:
            metrics = session.send("Performance.getMetrics")["metrics"]
            return next(each["value"] for each in metrics if each["name"] == name)

        page.goto(path.resolve().as_uri(), timeout=0)
        page.wait_for_timeout(1000)
        opening, nodes = metric("TaskDuration"), metric("Nodes")
        for _ in range(_STEPS):
            page.mouse.wheel(0, _SCREEN["height"])
            page.wait_for_timeout(200)
        step = (metric("TaskDuration") - opening) / _STEPS
    return {"ms to open": 1000 * opening, "ms to scroll a screen": 1000 * step, "nodes": nodes}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("page", type=Path)
    path = parser.parse_args().page
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=[f"--disable-{f}" for f in _FLAGS]
        )
        lazy, eager = costs(browser, path, scripts=True), costs(browser, path, scripts=False)
    print(f"{'':24}{'page':>10}{'scripts off':>14}{'ratio':>8}")
    for name, cost in lazy.items():
        print(f"{name:24}{cost:10.0f}{eager[name]:14.0f}{cost / eager[name]:8.2f}")


if __name__ == "__main__":
    main()
