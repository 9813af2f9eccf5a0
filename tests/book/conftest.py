"""The site, built once from clean by the command of ``make book`` and served under a sub-path."""

import functools
import http.server
import shutil
import subprocess
import sys
import threading
from pathlib import Path
from urllib.parse import urlsplit

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    command = [Path(sys.executable).with_name("jupyter-book"), "build", ROOT, "--path-output", folder]
    build = subprocess.run([*command, "-q", "-W", "--keep-going"], capture_output=True, text=True)
    assert build.returncode == 0, build.stdout + build.stderr
    return Path(shutil.move(folder / "_build" / "html", folder / "course"))


class QuietHandler(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *args):
        pass


@pytest.fixture(scope="session")
def address(site):
    handler = functools.partial(QuietHandler, directory=site.parent)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/{site.name}/"
        server.shutdown()


@pytest.fixture(scope="module")
def shared_page(browser, address):
    """One page for many tests, because a warm cache halves the time that MathJax takes."""
    # Intercepting requests would turn the cache off. With our own server as proxy, none can leave.
    proxy = {"server": f"http://{urlsplit(address).netloc}", "bypass": "127.0.0.1"}
    viewport = {"width": 390, "height": 800}
    with browser.new_context(viewport=viewport, base_url=address, proxy=proxy) as context:
        page = context.new_page()
        page.set_default_timeout(120_000)
        page.faults = []
        page.on(
            "request", lambda sent: sent.url.startswith(address) or page.faults.append(f"outside: {sent.url}")
        )
        page.on("response", lambda reply: reply.status < 400 or page.faults.append(f"missing: {reply.url}"))
        page.on("pageerror", lambda error: page.faults.append(f"script error: {error}"))
        yield page


@pytest.fixture
def phone(shared_page):
    """A page 390 pixels wide. Errors and requests that leave the site are collected in ``phone.faults``."""
    shared_page.faults.clear()
    return shared_page
