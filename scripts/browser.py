#!/usr/bin/env python3
"""Drives Chromium by its DevTools protocol, over a pipe. As a program, it takes a picture of the
boards in a report, with one pin chosen."""

import argparse
import base64
import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

# The exit status if there is no browser.
MISSING = 77

Spot = tuple[float, float]


def find_chromium() -> str:
    for name in (os.environ.get("SCOPE88_CHROMIUM", "chromium"), "google-chrome"):
        path = shutil.which(name)
        if path and not path.startswith("/snap/"):
            return path
    print("there is no Chromium, or only a snap; set SCOPE88_CHROMIUM", file=sys.stderr)
    sys.exit(MISSING)


class Browser:
    """One tab. `complaints` has what its console said, and each request for another file."""

    def __init__(self, requests: IO[bytes], replies: IO[bytes]) -> None:
        self.requests, self.replies = requests, replies
        self.complaints: list[str] = []
        self.session: dict[str, str] = {}
        self.calls = 0
        self.loaded = False
        self.unread = b""
        tab = self.call("Target.createTarget", url="about:blank")["targetId"]
        self.session = self.call("Target.attachToTarget", targetId=tab, flatten=True)
        for domain in ("Page", "Runtime", "Log", "Network"):
            self.call(f"{domain}.enable")
        self.call("Emulation.setFocusEmulationEnabled", enabled=True)

    def receive(self) -> Any:
        while b"\0" not in self.unread:
            more = os.read(self.replies.fileno(), 1 << 20)
            if not more:
                raise RuntimeError("Chromium has stopped")
            self.unread += more
        text, self.unread = self.unread.split(b"\0", 1)
        message = json.loads(text)
        event, about = message.get("method"), message.get("params")
        self.loaded |= event == "Page.loadEventFired"
        fetches = event == "Network.requestWillBeSent" and about.get("type") != "Document"
        if event in ("Log.entryAdded", "Runtime.exceptionThrown", "Runtime.consoleAPICalled") or (
            fetches and not about["request"]["url"].startswith("data:")
        ):
            self.complaints.append(json.dumps(about)[:500])
        return message

    def call(self, method: str, **params: Any) -> Any:
        self.calls += 1
        request = {"id": self.calls, "method": method, "params": params, **self.session}
        self.requests.write(json.dumps(request).encode() + b"\0")
        self.requests.flush()
        while (reply := self.receive()).get("id") != self.calls:
            pass
        if "error" in reply:
            raise RuntimeError(f"{method}: {reply['error']}")
        return reply["result"]

    def value(self, expression: str) -> Any:
        reply = self.call(
            "Runtime.evaluate", expression=expression, returnByValue=True, awaitPromise=True
        )
        if "exceptionDetails" in reply:
            raise RuntimeError(f"{expression}: {reply['result'].get('description')}")
        return reply["result"].get("value")

    def settle(self) -> None:
        self.value("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")

    def open(self, page: Path, fragment: str, size: tuple[int, int], phone: bool = False) -> None:
        self.call("Emulation.setDeviceMetricsOverride", width=size[0], height=size[1],
                  deviceScaleFactor=2 if phone else 1, mobile=phone)
        self.call("Emulation.setTouchEmulationEnabled", enabled=phone)
        # A new query makes it load the page afresh.
        self.loaded = False
        self.call("Page.navigate", url=f"{page.resolve().as_uri()}?{self.calls}#{fragment}")
        while not self.loaded:
            self.receive()
        self.settle()

    def texts(self, selector: str) -> list[str]:
        found = f"[...document.querySelectorAll({json.dumps(selector)})]"
        return list(self.value(f"{found}.map(each => each.textContent)"))

    def box(self, selector: str) -> dict[str, float]:
        element = f"document.querySelector({json.dumps(selector)})"
        return dict(self.value(f"{element}.getBoundingClientRect().toJSON()"))

    def middle(self, selector: str) -> Spot:
        box = self.box(selector)
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def click(self, selector: str) -> None:
        x, y = self.middle(selector)
        for kind in ("mouseMoved", "mousePressed", "mouseReleased"):
            self.call("Input.dispatchMouseEvent", type=kind, x=x, y=y, clickCount=1,
                      button="none" if kind == "mouseMoved" else "left")
        self.settle()

    def touch(self, *steps: list[Spot]) -> None:
        """Puts fingers down at the first step's spots, moves them through the rest, and lifts."""
        for index, spots in enumerate(steps):
            self.call("Input.dispatchTouchEvent", type="touchMove" if index else "touchStart",
                      touchPoints=[{"x": x, "y": y, "id": n} for n, (x, y) in enumerate(spots)])
        self.call("Input.dispatchTouchEvent", type="touchEnd", touchPoints=[])
        self.settle()

    def type(self, text: str) -> None:
        self.call("Input.insertText", text=text)

    def press(self, key: str) -> None:
        for kind in ("keyDown", "keyUp"):
            self.call("Input.dispatchKeyEvent", type=kind, key=key)

    def save_picture(self, path: Path, selector: str | None = None) -> None:
        part = {}
        if selector:
            box, top = self.box(selector), self.value("scrollY")
            part["clip"] = {"x": box["x"] - 8, "y": box["y"] + top - 8, "scale": 1,
                            "width": box["width"] + 16, "height": box["height"] + 16}
        path.write_bytes(base64.b64decode(self.call("Page.captureScreenshot", **part)["data"]))


@contextmanager
def chromium() -> Iterator[Browser]:
    program = find_chromium()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        # It reads requests from descriptor 3 and replies on 4. Its sandbox does not run as root.
        command = ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh", program,
                   "--headless", "--remote-debugging-pipe", f"--user-data-dir={profile}",
                   "--disable-gpu", "--disable-background-networking", "--no-first-run",
                   "--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND",
                   "--hide-scrollbars", *["--no-sandbox"] * (os.geteuid() == 0)]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
            assert process.stdin and process.stdout
            try:
                yield Browser(process.stdin, process.stdout)
            finally:
                process.terminate()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("report", type=Path)
    parser.add_argument("pin")
    parser.add_argument("picture", type=Path)
    options = parser.parse_args()
    with chromium() as browser:
        browser.open(options.report, options.pin, (1400, 900))
        browser.save_picture(options.picture, "#board-viewer")


if __name__ == "__main__":
    main()
