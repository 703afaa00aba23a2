"""The client among a company's proxies and certificates."""

import ssl
import threading
import time
from contextlib import contextmanager
from email.utils import formatdate
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
import truststore

from nozzle.client import Client, ServiceError


@contextmanager
def server(*refusals, certificate=None):
    """It refuses with each Retry-After in turn, and then lists no jobs. It notes the paths."""
    paths, left = [], list(refusals)

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            paths.append(self.path)
            self.send_response(429 if left else 200)
            if left:
                self.send_header("Retry-After", left.pop(0))
            self.end_headers()
            self.wfile.write(b'{"items": [], "next_cursor": null}')

    with HTTPServer(("127.0.0.1", 0), Handler) as mock:
        if certificate:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(*certificate)
            mock.socket = context.wrap_socket(mock.socket, server_side=True)
        threading.Thread(target=mock.serve_forever, args=[0.01], daemon=True).start()
        yield mock.server_port, paths
        mock.shutdown()


def jobs_at(url, **options):
    with Client(url, key="secret", **options) as client:
        return list(client.jobs())


def test_a_proxy_is_used_for_other_machines_only(monkeypatch):
    with server() as (proxy, proxied), server() as (port, direct):
        for name in ("no_proxy", "NO_PROXY"):
            monkeypatch.delenv(name, raising=False)
        monkeypatch.setenv("http_proxy", f"http://127.0.0.1:{proxy}")
        for host in ("127.0.0.1", "localhost"):
            jobs_at(f"http://{host}:{port}")
        assert (len(direct), proxied) == (2, [])
        jobs_at("http://nozzle.invalid")
        assert proxied[0].startswith("http://nozzle.invalid/api/v1/jobs")


def test_the_pause_that_an_answer_asks_for_is_kept(monkeypatch):
    pauses = []
    monkeypatch.setattr(time, "sleep", pauses.append)
    with server("7", formatdate(time.time() + 60, usegmt=True), "soon") as (port, _):
        jobs_at(f"http://127.0.0.1:{port}")
    assert pauses == [7, pytest.approx(55, abs=5), 0.4]
    with server("600") as (port, paths), pytest.raises(ServiceError):
        jobs_at(f"http://127.0.0.1:{port}")
    assert len(paths) == 1


def test_a_companys_own_authority_is_trusted(certificate, monkeypatch):
    class WithTheirs(truststore.SSLContext):
        def __init__(self, protocol):
            super().__init__(protocol)
            self.load_verify_locations(certificate[0])

    for name in ("SSL_CERT_FILE", "SSL_CERT_DIR"):
        monkeypatch.delenv(name, raising=False)
    with server(certificate=certificate) as (port, _):
        url = f"https://localhost:{port}"
        with pytest.raises(ServiceError, match="not trusted"):
            jobs_at(url)
        with monkeypatch.context() as system:
            system.setattr(truststore, "SSLContext", WithTheirs)
            assert jobs_at(url) == []
        monkeypatch.setenv("SSL_CERT_FILE", str(certificate[0]))
        assert jobs_at(url) == []
