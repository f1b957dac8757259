"""Headless Chromium, driven over its DevTools pipe.

with browser() as page:
    page.open(path)
    page.click("#search")
    page.type("tariff")
    assert page.run("document.querySelectorAll('.hit').length") == 3
    assert page.errors == []
"""

import base64
import json
import os
import select
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

NAMES = ("chromium", "chromium-browser", "google-chrome")
FLAGS = (
    *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update", "--remote-debugging-pipe"),
)
PATIENCE_SECONDS = 60
_CENTRE = """element => {
    element.scrollIntoView({block: "center", behavior: "instant"});
    const box = element.getClientRects()[0];
    return [box.x + box.width / 2, box.y + box.height / 2];
}"""


@contextmanager
def browser(width=1200, height=900):
    """Skips the test where there is no Chromium, except in CI."""
    program = next(filter(None, map(shutil.which, NAMES)), None)
    if not program or os.name != "posix":
        (pytest.fail if os.environ.get("CI") else pytest.skip)("This needs Chromium on PATH, under POSIX.")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        flags = [*FLAGS, f"--user-data-dir={profile}", *["--no-sandbox"] * (os.geteuid() == 0)]
        # Chromium listens on descriptor 3 and answers on 4.
        command = ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh", program, *flags]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as process:
            try:
                yield Page(process, width, height)
            finally:
                process.terminate()


class Page:
    """`errors` gathers uncaught exceptions and logged errors; `requests`, every address asked for."""

    def __init__(self, process, width, height):
        self.errors, self.requests = [], []
        self._process, self._unread, self._count, self._session, self._loaded = process, b"", 0, {}, False
        target = self.send("Target.createTarget", url="about:blank")
        self._session = self.send("Target.attachToTarget", **target, flatten=True)
        for domain in ("Page", "Runtime", "Log", "Network"):
            self.send(f"{domain}.enable")
        self.resize(width, height)

    def resize(self, width, height=900):
        size = {"width": width, "height": height}
        self.send("Emulation.setDeviceMetricsOverride", **size, deviceScaleFactor=1, mobile=False)

    def open(self, path, suffix=""):
        """A local file. `suffix` is a query or fragment."""
        self._loaded = False
        answer = self.send("Page.navigate", url=Path(path).resolve().as_uri() + suffix)
        assert "errorText" not in answer, answer
        if "loaderId" in answer:
            self.wait_for_load()

    def wait_for_load(self):
        """Call this after a click that leads to another page."""
        while not self._loaded:
            self._receive()

    def run(self, script):
        """The value of a JavaScript expression. A promise is awaited."""
        answer = self.send("Runtime.evaluate", expression=script, returnByValue=True, awaitPromise=True)
        assert "exceptionDetails" not in answer, answer["exceptionDetails"]
        return answer["result"].get("value")

    def click(self, selector):
        """With the mouse, so that a hidden or covered element is missed."""
        x, y = self.run(f"({_CENTRE})(document.querySelector({json.dumps(selector)}))")
        self._loaded = False
        for kind in ("mousePressed", "mouseReleased"):
            self.send("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", clickCount=1)

    def type(self, text):
        self.send("Input.insertText", text=text)

    def screenshot(self, path, whole=True):
        size = self.send("Page.getLayoutMetrics")["cssContentSize"]
        options = {"clip": size | {"scale": 1}, "captureBeyondViewport": True} if whole else {}
        Path(path).write_bytes(base64.b64decode(self.send("Page.captureScreenshot", **options)["data"]))

    def send(self, method, **params):
        """Any DevTools command."""
        self._count += 1
        message = {"id": self._count, "method": method, "params": params, **self._session}
        self._process.stdin.write(json.dumps(message).encode() + b"\0")
        while (answer := self._receive()).get("id") != self._count:
            pass
        assert "error" not in answer, answer
        return answer["result"]

    def _receive(self):
        while b"\0" not in self._unread:
            assert select.select([self._process.stdout], [], [], PATIENCE_SECONDS)[0], "Chromium is silent"
            more = self._process.stdout.read(1 << 20)
            assert more, "Chromium has stopped"
            self._unread += more
        text, _, self._unread = self._unread.partition(b"\0")
        message = json.loads(text)
        event, details = message.get("method"), message.get("params")
        if event == "Page.loadEventFired":
            self._loaded = True
        elif event == "Network.requestWillBeSent":
            self.requests.append(details["request"]["url"])
        elif event == "Runtime.exceptionThrown":
            self.errors.append(details["exceptionDetails"])
        elif event == "Log.entryAdded" and details["entry"]["level"] == "error":
            self.errors.append(details["entry"]["text"])
        return message
