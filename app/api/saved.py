"""/designs, /networks, /network-drafts and /rigs: named inputs, with their revisions."""

from typing import Annotated, Any

from fastapi import APIRouter, Query, Request, Response

from app.api.access import new_router
from app.api.bodies import RawJson, answer, parse, shaped_like
from app.api.context import PREFIX, Paging, Service, key_name
from app.store import saved
from app.store.saved import Draft, Revision
from nozzle._schema import Model
from nozzle.client.rigs import SavedRig
from nozzle.client.schemas import Name, Page, SavedSummary
from nozzle.client.schemas.common import Text
from nozzle.network import FlowRequest, Rig
from nozzle.plate import SimulationRequest


class _Label(Model):
    name: Name
    note: Text = ""


class DesignDraft(SimulationRequest, _Label):
    """A simulation's request, with a name."""


class NetworkDraft(FlowRequest, _Label):
    """A flow's request, with a name."""


class RigDraft(Rig, _Label):
    """A rig's mapping, units, sigmas and biases, with a name."""


class UnfinishedNetwork(_Label):
    """A network that is not checked, so that work on it can be saved at any point."""

    network: dict[str, Any]


class SavedDesign(SimulationRequest, SavedSummary):
    """One revision of a design, with its conditions and limits."""


class SavedNetwork(FlowRequest, SavedSummary):
    """One revision of a network."""


class SavedUnfinishedNetwork(SavedSummary):
    """One revision of an unfinished network."""

    network: dict[str, Any]


def _answer(revision: Revision, **options: Any) -> Response:
    return answer(revision.summary, revision.content, **options)


def _router(noun: str, draft_model: type[_Label], model: type[SavedSummary]) -> APIRouter:
    path = f"/{noun.replace(' ', '-')}s"
    word = noun.replace(" ", "_")
    router = new_router(path[1:])

    def read(body: bytes, request: Request) -> Draft:
        draft = parse(draft_model, body)
        content = draft.model_dump_json(exclude=set(_Label.model_fields))
        return Draft(draft.name, draft.note, key_name(request), content)

    @router.post(path, status_code=201, response_model=model, name=f"create_{word}")
    def create(
        body: Annotated[RawJson, shaped_like(draft_model)], request: Request, service: Service
    ) -> Response:
        first = saved.add(service.database, noun, read(body, request))
        return _answer(first, status=201, location=f"{PREFIX}{path}/{first.summary.id}")

    @router.get(path, name=f"list_{word}s")
    def find(service: Service, window: Paging) -> Page[SavedSummary]:
        return saved.find(service.database, noun, window)

    @router.get(f"{path}/{{id}}", response_model=model, name=f"get_{word}")
    def get(id: str, service: Service) -> Response:
        """The newest revision."""
        return _answer(saved.get(service.database, noun, id))

    @router.put(f"{path}/{{id}}", response_model=model, name=f"revise_{word}")
    def revise(
        id: str,
        body: Annotated[RawJson, shaped_like(draft_model)],
        request: Request,
        service: Service,
        base_revision: Annotated[
            int | None, Query(description="Refuse with 409 unless this is still the newest.")
        ] = None,
    ) -> Response:
        """Add a revision. The earlier ones are kept."""
        return _answer(saved.revise(service.database, noun, id, read(body, request), base_revision))

    @router.delete(f"{path}/{{id}}", status_code=204, name=f"delete_{word}")
    def remove(id: str, service: Service) -> None:
        """Delete it with all its revisions."""
        saved.remove(service.database, noun, id)

    @router.get(f"{path}/{{id}}/revisions", name=f"list_{word}_revisions")
    def history(id: str, service: Service, window: Paging) -> Page[SavedSummary]:
        return saved.history(service.database, noun, id, window)

    @router.get(
        f"{path}/{{id}}/revisions/{{number}}", response_model=model, name=f"get_{word}_revision"
    )
    def get_revision(id: str, number: int, service: Service) -> Response:
        return _answer(saved.get(service.database, noun, id, number))

    return router


designs = _router("design", DesignDraft, SavedDesign)
networks = _router("network", NetworkDraft, SavedNetwork)
rigs = _router("rig", RigDraft, SavedRig)
network_drafts = _router("network draft", UnfinishedNetwork, SavedUnfinishedNetwork)
