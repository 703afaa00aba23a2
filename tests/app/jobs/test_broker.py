"""Redis over TLS."""

import pytest

from app.jobs.broker import Broker
from tests.app.conftest import installed
from tests.servers.processes import free_port
from tests.servers.redis import Redis


@pytest.fixture(scope="module")
def port(certificate, tmp_path_factory):
    server, port = installed(Redis, tmp_path_factory.mktemp("redis")), free_port()
    server.command += ["--tls-port", str(port), "--tls-auth-clients", "no"]
    server.command += ["--tls-cert-file", certificate[0], "--tls-key-file", certificate[1]]
    with server:
        yield port


@pytest.mark.parametrize(
    ("host", "query", "trusted"),
    [
        ("localhost", "", False),
        ("localhost", "?ssl_ca_certs={}", True),
        ("127.0.0.1", "?ssl_ca_certs={}", False),
        ("127.0.0.1", "?ssl_cert_reqs=none", True),
    ],
)
def test_the_certificate_and_its_name_are_checked(port, certificate, host, query, trusted):
    check = Broker(f"rediss://{host}:{port}/0{query.format(certificate[0])}").check()
    assert (check.ok, "certificate" in check.detail) == (trusted, not trusted)
