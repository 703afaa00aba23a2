"""Logs on standard error: a JSON object a line, or plain text for a terminal."""

import logging
import sys
from typing import Any

import structlog

from app.settings import Settings

log = structlog.get_logger()


def configure_logs(settings: Settings) -> None:
    """Send our events, and the warnings of the libraries beneath, through one renderer."""
    terminal = sys.stderr.isatty()
    as_text = settings.log_format == "text" or (settings.log_format == "auto" and terminal)
    steps: list[Any] = [
        structlog.processors.add_log_level,
        structlog.processors.TimeStamper("%H:%M:%S" if as_text else "iso", utc=not as_text),
        # Before rendering, since a rich traceback would print local variables, keys among them.
        structlog.processors.format_exc_info,
    ]
    renderer: Any = (
        structlog.dev.ConsoleRenderer(terminal, exception_formatter=structlog.dev.plain_traceback)
        if as_text
        else structlog.processors.JSONRenderer()
    )
    structlog.configure(
        processors=[*steps, renderer],
        wrapper_class=structlog.make_filtering_bound_logger(settings.log_level),
        logger_factory=structlog.WriteLoggerFactory(sys.stderr),
        cache_logger_on_first_use=True,
    )
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(structlog.stdlib.ProcessorFormatter(renderer, foreign_pre_chain=steps))
    logging.basicConfig(handlers=[handler], level=logging.WARNING, force=True)
    logging.captureWarnings(True)


class Condition:
    """Something wrong that lasts. It is logged when it begins, changes and ends."""

    def __init__(self, begins: str, ends: str) -> None:
        self.reason: str | None = None
        self._begins, self._ends = begins, ends

    def set(self, reason: str | None) -> None:
        before, self.reason = self.reason, reason
        if reason and reason != before:
            log.error(self._begins, reason=reason)
        elif before and not reason:
            log.info(self._ends)
