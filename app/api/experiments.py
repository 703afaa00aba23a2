"""/experiments: trials to run elsewhere, and what came of them. No route runs a user's program."""

from typing import Annotated

from fastapi import Depends, Header, Query, Request, Response

from app.api.access import new_router
from app.api.bodies import (
    FILE_CONTENT,
    RawJson,
    Upload,
    answer,
    download,
    parse,
    read_upload,
    shaped_like,
)
from app.api.context import PREFIX, Paging, Sender, Service, key_name
from app.api.exports import file_answer
from app.logs import log
from app.store import experiments
from app.store.experiments import Kept
from nozzle.client.schemas import Page
from nozzle.client.schemas.experiments import (
    ExperimentChange,
    ExperimentSummary,
    StoredExperiment,
    ToldTrials,
)
from nozzle.experiments import Asked, ExperimentRequest, Trial
from nozzle.experiments.declared.problem import able_solvers
from nozzle.experiments.request import Ask, OwnTrial, Tell
from nozzle.experiments.sheets import trials_file

router = new_router("experiments")

_SHEETS = {
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


async def _kept(id: str, request: Request, service: Service) -> Kept:
    return Kept(service.database, id, key_name(request))


async def _upload(request: Request, service: Service) -> Upload:
    return await read_upload(request, service.settings.max_body_size)


Addressed = Annotated[Kept, Depends(_kept)]


@router.post("/experiments", status_code=201, response_model=StoredExperiment)
def create_experiment(
    body: Annotated[RawJson, shaped_like(ExperimentRequest)], service: Service, sender: Sender
) -> Response:
    """Begin an experiment on a plate, or on variables of your own."""
    kept = experiments.create(service.database, parse(ExperimentRequest, body), sender)
    log.info("experiment created", experiment_id=kept.id, key=sender.key)
    return answer(kept.state(), status=201, location=f"{PREFIX}/experiments/{kept.id}")


@router.get("/experiments")
def list_experiments(service: Service, window: Paging) -> Page[ExperimentSummary]:
    return experiments.find(service.database, window)


@router.get("/experiments/solvers")
def list_experiment_solvers() -> list[str]:
    """The solvers that can propose points for variables of your own."""
    return able_solvers()


@router.get("/experiments/{id}", response_model=StoredExperiment)
def get_experiment(experiment: Addressed) -> Response:
    """Its trials, and the best that was run and is feasible."""
    return answer(experiment.state())


@router.patch("/experiments/{id}", response_model=StoredExperiment)
def change_experiment(
    experiment: Addressed, body: Annotated[RawJson, shaped_like(ExperimentChange)]
) -> Response:
    """Rename it, or change its budget."""
    return answer(experiment.change(**dict(parse(ExperimentChange, body))))


@router.delete("/experiments/{id}", status_code=204)
def delete_experiment(experiment: Addressed) -> None:
    """Delete it with all that was told."""
    experiment.delete()
    log.info("experiment deleted", experiment_id=experiment.id)


@router.post("/experiments/{id}/ask", response_model=Asked)
def ask_experiment(
    experiment: Addressed,
    body: Annotated[RawJson, shaped_like(Ask)] = b"{}",
    idempotency_key: Annotated[
        str | None,
        Header(
            alias="Idempotency-Key",
            max_length=255,
            description="Any unique text. Sending it again returns the same trials.",
        ),
    ] = None,
) -> Response:
    """New trials to run. No design is given out twice."""
    return answer(experiment.ask(parse(Ask, body).count, idempotency_key=idempotency_key))


@router.post("/experiments/{id}/trials", status_code=201, response_model=Trial)
def add_trial(experiment: Addressed, body: Annotated[RawJson, shaped_like(OwnTrial)]) -> Response:
    """A trial of your own choice. If one has that design already, it is the answer."""
    return answer(experiment.add(**dict(parse(OwnTrial, body))), status=201)


@router.post("/experiments/{id}/trials/{trial}/tell", response_model=Trial)
def tell_trial(
    experiment: Addressed,
    trial: int,
    body: Annotated[RawJson, shaped_like(Tell)],
    replace: Annotated[bool, Query(description="Overwrite an outcome told by mistake.")] = False,
) -> Response:
    """A run's outputs, or why it failed. The same again does no harm; another outcome gets 409."""
    return answer(experiment.tell(trial, **dict(parse(Tell, body)), replace=replace))


@router.post("/experiments/{id}/trials/{trial}/abandon", response_model=Trial)
def abandon_trial(experiment: Addressed, trial: int) -> Response:
    """Stop waiting for it. It may still be told later."""
    return answer(experiment.abandon(trial))


@router.post(
    "/experiments/{id}/results",
    response_model=ToldTrials,
    openapi_extra={"requestBody": {"required": True, "content": FILE_CONTENT}},
)
def tell_results(experiment: Addressed, upload: Annotated[Upload, Depends(_upload)]) -> Response:
    """Tell many trials from a CSV or xlsx file like `trials.csv`: all of its rows, or none."""
    return answer(ToldTrials(trials=experiment.tell_file(upload.content)))


def _add_sheet(form: str, media_type: str) -> None:
    @router.get(
        f"/experiments/{{id}}/trials.{form}",
        name=f"get_experiment_trials_{form}",
        summary="The trials, with room for their results",
        **file_answer(media_type),
    )
    def get_sheet(experiment: Addressed) -> Response:
        row, loaded = experiment.load()
        name = row.name or f"experiment-{row.id[-8:]}"
        return download(trials_file(loaded, form), media_type, f"{name}-trials.{form}")


for _sheet in _SHEETS.items():
    _add_sheet(*_sheet)
