"""What routes depend on: the service's parts, the sender's labels, the wanted page."""

import threading
from dataclasses import dataclass, field
from typing import Annotated

from fastapi import Depends, Header, Query, Request

from app.jobs.dispatch import Dispatcher
from app.jobs.submit import Intake
from app.settings import Settings
from app.store.database import Database
from app.store.records import Submission, Window
from nozzle.client.schemas import Name
from nozzle.client.schemas.common import Text

PREFIX = "/api/v1"


@dataclass(frozen=True)
class Parts:
    settings: Settings
    database: Database
    dispatcher: Dispatcher
    closing: threading.Event = field(default_factory=threading.Event)
    """Set when the server begins to stop, so that streams end."""

    @property
    def intake(self) -> Intake:
        return Intake(self.settings, self.database, self.dispatcher.wake)


def parts_of(request: Request) -> Parts:
    parts: Parts = request.app.state.parts
    return parts


def key_name(request: Request) -> str | None:
    key = request.state.key
    return None if key is None else str(key.name)


# These are coroutines because FastAPI would send a plain function to a thread.
async def _parts(request: Request) -> Parts:
    return parts_of(request)


async def _submission(
    request: Request,
    name: Annotated[Name | None, Query(description="A label to find it by.")] = None,
    idempotency_key: Annotated[
        str | None,
        Header(
            alias="Idempotency-Key",
            max_length=255,
            description="Any unique text. Sending it again returns what it made the first time.",
        ),
    ] = None,
) -> Submission:
    return Submission(key_name(request), name, idempotency_key or None)


async def _window(
    limit: Annotated[int, Query(ge=1, le=500)] = 50,
    cursor: Annotated[
        str | None, Query(pattern="^[0-9]{1,18}$", description="The last page's `next_cursor`.")
    ] = None,
    q: Annotated[Text, Query(description="Part of a name, or a whole id.")] = "",
) -> Window:
    return Window(limit, int(cursor) if cursor else None, q)


Service = Annotated[Parts, Depends(_parts)]
Sender = Annotated[Submission, Depends(_submission)]
Paging = Annotated[Window, Depends(_window)]
TimeLimit = Annotated[
    float | None,
    Query(gt=0, allow_inf_nan=False, description="In s. By default, the most the server allows."),
]
