"""A program written against the first release. It uses each of the client's methods.

`scripts.check_release` runs it in that release's folder, with the service in NOZZLE_URL.
"""

import json
from pathlib import Path

from app.client import Client, JobFailed, ServiceError
from nozzle import network, plate

PLATES, NETWORKS = Path("examples/plate"), Path("examples/network")
QUEUED = {
    "optimize": ("optimize", plate.OptimizationRequest),
    "front": ("trade_off_front", plate.FrontRequest),
    "tolerance": ("tolerance_study", plate.ToleranceRequest),
    "sweep": ("sweep", plate.SweepRequest),
}


def read(file: Path) -> dict:
    return json.loads(file.read_text(encoding="utf-8"))


with Client() as client:
    for file in sorted(PLATES.glob("simulate-*.json")):
        stored = client.simulate(plate.SimulationRequest(**read(file)), name=file.stem)
        assert b"ENTITIES" in client.download(stored, "drawing.dxf")
    for file in sorted(NETWORKS.glob("flow-*.json")):
        assert client.flow(network.FlowRequest(**read(file)), name=file.stem).elements
    for prefix, (method, model) in QUEUED.items():
        for file in sorted(PLATES.glob(f"{prefix}-*.json")):
            getattr(client, method)(model(**read(file)), name=file.stem)
    fit = client.calibrate(read(NETWORKS / "calibration.json"), NETWORKS / "measurements.csv")
    assert fit.converged
    assert client.flow({"network": fit.network}).elements

    batch = client.wait(client.submit_batch(PLATES / "batch.csv", name="Batch"))
    assert len(client.results(client.batch(batch.id)).rows) == batch.counts.succeeded > 0
    assert client.job(next(client.jobs(batch=batch.id)).id).result
    long = read(PLATES / "optimize-reliable.json")
    late = client.wait(client.submit("optimization", long, time_limit=1e-6))
    assert "time limit" in str(JobFailed(late))
    client.cancel(client.submit("optimization", long))
    client.delete(client.upload(NETWORKS / "measurements.csv"))
    try:
        client.simulate({"case": "industrial"})
    except ServiceError as refusal:
        fields = [error.field for error in refusal.errors]
    assert fields == ["design"]
