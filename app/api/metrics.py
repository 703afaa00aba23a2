"""Prometheus metrics. Those of jobs come from the database, so every API process gives the same."""

from collections.abc import Iterator
from typing import get_args

from prometheus_client import CollectorRegistry, Counter, Histogram, ProcessCollector
from prometheus_client.core import GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from app.errors import DatabaseFailure
from app.store import jobs, workers
from app.store.database import Database
from nozzle.client.schemas import Status


class Metrics(Collector):
    def __init__(self, database: Database) -> None:
        self._database = database
        self.registry = CollectorRegistry()
        self.registry.register(self)
        ProcessCollector(registry=self.registry)
        self._requests = Counter(
            "nozzle_http_requests", "Requests answered", ["route", "status"], registry=self.registry
        )
        self._latency = Histogram(
            "nozzle_http_request_seconds",
            "Time until the answer began",
            ["route"],
            buckets=(0.001, 0.0025, 0.01, 0.025, 0.1, 0.25, 1, 2.5, 10),
            registry=self.registry,
        )

    def observe(self, route: str, status: int, seconds: float) -> None:
        self._requests.labels(route, status).inc()
        self._latency.labels(route).observe(seconds)

    def collect(self) -> Iterator[Metric]:
        up = ("nozzle_database_up", "Whether the database answers")
        try:
            counts, age = jobs.census(self._database)
            alive = workers.alive(self._database)
        except DatabaseFailure:
            yield GaugeMetricFamily(*up, value=0)
            return
        yield GaugeMetricFamily(*up, value=1)
        yield GaugeMetricFamily("nozzle_queue_depth", "Jobs waiting", counts.get("queued", 0))
        yield GaugeMetricFamily("nozzle_queue_age_seconds", "Of the oldest waiting job", age)
        yield GaugeMetricFamily("nozzle_workers", "Worker processes alive", alive)
        stored = GaugeMetricFamily("nozzle_jobs", "Jobs stored", labels=["status"])
        for status in get_args(Status):
            stored.add_metric([status], counts.get(status, 0))
        yield stored
