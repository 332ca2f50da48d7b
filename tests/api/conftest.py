import socket
from contextlib import ExitStack
from types import SimpleNamespace

import httpx
import pytest
from monitor.rig import Rig

from jacketwatch.api.app import create_app
from jacketwatch.api.server import serving
from jacketwatch.cli.process import url_of
from jacketwatch.ingest.mqtt.broker import LOOPBACK, EmbeddedBroker
from jacketwatch.monitor.service import Service
from jacketwatch.store.tables import ROLES


@pytest.fixture
def rig(tmp_path):
    with Rig(tmp_path) as rig:
        yield rig


@pytest.fixture
def serve(rig):
    """Run the real service on the rig's data. Each role's token is its name."""
    with ExitStack() as stack:

        def start():
            with rig.context.results.write() as results:
                for role in ROLES:
                    results.tokens.add(role, f"the {role}", role, by="a test", now_ns=0)
            service = stack.enter_context(Service(rig.context, rig.folder, EmbeddedBroker(0)))
            assert service.wait_until_subscribed(10)
            listener = stack.enter_context(socket.create_server((LOOPBACK, 0)))
            url, app = url_of(listener), create_app(service)
            stack.enter_context(serving(app, listener))
            client = stack.enter_context(httpx.Client(base_url=url, timeout=60, trust_env=False))

            def call(method, path, token="engineer", **options):
                headers = {"Authorization": f"Bearer {token}"} if token else {}
                return client.request(
                    method, path if path[0] == "/" else f"api/v1/{path}", headers=headers, **options
                )

            return SimpleNamespace(url=url, call=call, stop=stack.close)

        yield start
