"""One stored run of a boat that has everything the report can show, and a real browser."""

from pathlib import Path

import pytest
from selenium import webdriver

import fem_bridge


@pytest.fixture(scope="session")
def boat_file():
    return Path(__file__).with_name("boat.toml")


@pytest.fixture(scope="session")
def folder(boat_file, tmp_path_factory):
    out = tmp_path_factory.mktemp("report") / "out"
    fem_bridge.check(boat_file, out=out, pdf=False, jobs=1)
    return out


@pytest.fixture
def document(folder):
    return fem_bridge.load_results(folder)


@pytest.fixture(scope="session")
def browser(program):
    options = webdriver.ChromeOptions()
    options.binary_location = program("chromium")
    # Chromium's sandbox refuses to start as root, as in a container.
    for flag in ("--headless=new", "--no-sandbox", "--disable-dev-shm-usage", "--disable-gpu"):
        options.add_argument(flag)
    options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND")
    options.add_argument("--window-size=1200,900")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(program("chromedriver"))) as driver:
        yield driver


@pytest.fixture
def opened(browser):
    """`opened(folder)` is the browser, showing that folder's report."""

    def show(folder):
        browser.get((folder / "report.html").as_uri())
        return browser

    return show
