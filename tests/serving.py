"""A real server on a loopback port, in a thread of the test's process."""

import threading
from contextlib import contextmanager

import httpx
import uvicorn

from ebmt_tsc.config import Search
from ebmt_tsc.server.access import Access
from ebmt_tsc.server.app import listen, make_app
from ebmt_tsc.server.service import Service


@contextmanager
def serving(model, access=None, service=None):
    """Yield a client. It is always loopback that is bound, whatever `access` believes."""
    service = service or Service(model, Search())
    app = make_app(service, access or Access("127.0.0.1"))
    server = uvicorn.Server(uvicorn.Config(app, log_level="warning"))
    with listen("127.0.0.1", 0) as listener:
        url = f"http://127.0.0.1:{listener.getsockname()[1]}"
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        try:
            with httpx.Client(base_url=url, trust_env=False, timeout=60) as client:
                yield client
        finally:
            server.should_exit = True
            thread.join()
            service.close()
