"""Answers as a later version of the service may give them."""

import json

import pytest
from pydantic import ValidationError

from app.jobs.kinds import KINDS
from nozzle import network, plate
from nozzle.client import Batch
from nozzle.client.answers import read_answer
from nozzle.client.client import QUEUED_KINDS
from tests.app import samples

PROFILE = {"gas_temperature": {"x": [0, 0.02], "values": [1400, 1500]}}


def with_later_fields(value):
    if isinstance(value, list):
        return [with_later_fields(item) for item in value]
    if not isinstance(value, dict):
        return value
    return {name: with_later_fields(item) for name, item in value.items()} | {"later": {"a": [1]}}


@pytest.fixture(scope="module")
def simulation():
    return plate.simulate(plate.SimulationRequest(**samples.SIMULATION, conditions=PROFILE))


def test_unknown_fields_are_dropped_at_any_depth_but_refused_in_a_request(simulation):
    for known in (simulation, network.FlowRequest(**samples.FLOW)):
        later = with_later_fields(known.model_dump(mode="json"))
        assert read_answer(type(known), json.dumps(later).encode()) == known
        with pytest.raises(ValidationError, match="unknown field"):
            type(known).model_validate(later)


def test_a_later_choice_or_a_wider_range_is_kept(simulation):
    later = simulation.model_dump(mode="json")
    later["design"] |= {"layout": "hexagonal", "d": 1e-9}
    read = read_answer(plate.Simulation, later)
    assert (read.design.layout, read.design.d) == ("hexagonal", 1e-9)
    assert (read.htc_rms, read.conditions) == (simulation.htc_rms, simulation.conditions)
    assert read.model_dump(mode="json", warnings=False) == later


def test_an_element_of_a_later_type_is_kept_so_that_it_can_be_sent_back():
    seal = {"id": "seal", "type": "brush_seal", "from": "bleed", "to": "exit", "bristles": 900}
    later = samples.NETWORK | {"elements": [*samples.NETWORK["elements"], seal]}
    read = read_answer(network.Network, later)
    assert read.elements[0] == network.Network(**samples.NETWORK).elements[0]
    assert read.model_dump(mode="json", warnings=False)["elements"][1] == seal


@pytest.mark.parametrize("answer", [b"<html>Sign in</html>", b"[]", b'{"id": "1"}'])
def test_what_is_no_answer_is_refused(answer):
    with pytest.raises(ValidationError):
        read_answer(Batch, answer)


def test_a_figure_of_another_type_is_refused(simulation):
    with pytest.raises(ValidationError):
        read_answer(plate.Simulation, simulation.model_dump(mode="json") | {"htc_rms": "high"})


def test_the_client_knows_each_kind_that_is_queued():
    assert set(QUEUED_KINDS) == {name for name, kind in KINDS.items() if not kind.instant}
