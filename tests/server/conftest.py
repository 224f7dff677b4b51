import os
import shutil

import pytest

from tests.serving import serving


@pytest.fixture
def server(farm_model):
    with serving(farm_model) as client:
        yield client


@pytest.fixture(scope="module")
def browser():
    """While Playwright runs, its thread can have no other event loop."""
    from playwright.sync_api import sync_playwright

    path = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("google-chrome")
    if not path:
        pytest.skip("needs Chromium on the PATH, or named by CHROMIUM")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-quic"])
