"""How the service is set up: each field is read from the variable NOZZLE_<FIELD>."""

import math
import re
from pathlib import Path
from typing import Annotated, Any, Literal
from urllib.parse import parse_qs

from platformdirs import user_data_path
from pydantic import Field, ValidationError, field_validator
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from nozzle import InputError
from nozzle._schema import input_errors


class Settings(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix="NOZZLE_", env_ignore_empty=True, frozen=True, allow_inf_nan=False
    )

    home: Path = Field(default_factory=lambda: user_data_path("nozzle", appauthor=False))
    """The folder of the SQLite database."""
    database_url: str | None = Field(default=None, repr=False)
    broker_url: str | None = Field(default=None, repr=False)
    require_keys: bool = False
    """Ask for keys even on loopback."""
    allowed_hosts: Annotated[tuple[str, ...], NoDecode] = ()
    """The names under which the service is reached, besides loopback's. Any implies keys."""
    root_path: str = ""
    """The sub-path under which a proxy shows the service, such as /nozzle."""
    max_body_size: int = Field(default=32_000_000, ge=1024)
    """Of JSON, in bytes."""
    max_upload_size: int = Field(default=300_000_000, ge=1024)
    """Of a measurement file, in bytes."""
    max_queue: int = Field(default=50_000, ge=1)
    time_limit: float = Field(default=3600, gt=0)
    """The longest that a job may run, in s."""
    lease: float = Field(default=10, ge=1, le=3600)
    """How long a worker may be silent before its job is given to another, in s."""
    log_level: Literal["debug", "info", "warning", "error"] = "info"
    log_format: Literal["auto", "json", "text"] = "auto"

    @field_validator("home")
    @classmethod
    def _absolute(cls, home: Path) -> Path:
        return home.expanduser().absolute()

    @field_validator("log_level", "log_format", mode="before")
    @classmethod
    def _any_case(cls, word: Any) -> Any:
        return word.lower() if isinstance(word, str) else word

    @field_validator("allowed_hosts", mode="before")
    @classmethod
    def _split(cls, hosts: Any) -> Any:
        names = hosts.replace(",", " ").split() if isinstance(hosts, str) else hosts
        for name in names:
            if "/" in name or "*" in name or name.count(":") == 1:
                raise InputError(f"'{name}' is not a bare host name, such as nozzle.example.com")
        return tuple(name.lower().strip("[]") for name in names)

    @field_validator("root_path")
    @classmethod
    def _a_path(cls, path: str) -> str:
        if not re.fullmatch(r"(/[\w.~-]+)*/?", path, re.ASCII):
            raise InputError(f"'{path}' is not a path, such as /nozzle")
        return path.rstrip("/")

    @field_validator("broker_url")
    @classmethod
    def _redis_only(cls, url: str | None) -> str | None:
        if url is not None and not url.startswith(("redis://", "rediss://", "redis+socket://")):
            raise InputError("the broker must be Redis: give redis://HOST:6379/0")
        # Kombu would take a misspelt word as leave to check no certificate.
        for word in parse_qs((url or "").partition("?")[2]).get("ssl_cert_reqs", []):
            if word not in (
                "required",
                "none",
                "optional",
                "CERT_REQUIRED",
                "CERT_NONE",
                "CERT_OPTIONAL",
            ):
                raise InputError("ssl_cert_reqs must be 'required' or 'none'")
        return url

    def allowed_time(self, asked: float | None, usual: float = math.inf) -> float:
        """The time limit, in s, of work that `asked` for one or did not."""
        if asked is not None and asked > self.time_limit:
            raise InputError(f"this server allows at most {self.time_limit:g} s", "time_limit")
        return asked or min(usual, self.time_limit)

    @property
    def keys_required(self) -> bool:
        return self.require_keys or bool(self.allowed_hosts)


def load_settings() -> Settings:
    """The settings of the environment. A bad one is reported by its variable's name."""
    try:
        return Settings()
    except ValidationError as invalid:
        first = input_errors(invalid.errors())[0]
        raise InputError(first.message, f"NOZZLE_{str(first.field).upper()}") from None
