"""What the commands return: the dictionaries that `--json` prints."""

from __future__ import annotations

from typing import Any, Literal, TypedDict

Strategy = Literal["shinylive", "system", "bundled", "auto-download", "container"]
AppType = Literal["r-shiny", "py-shiny"]


class _Line(TypedDict, total=False):
    line: int


class Problem(_Line):
    severity: Literal["error", "warning"]
    file: str
    message: str


class CheckedApp(TypedDict):
    id: str
    type: AppType
    strategy: Strategy
    packages: list[str]
    packageDetails: list[dict[str, Any]]


class CheckResult(TypedDict):
    ok: bool
    problems: list[Problem]
    config: dict[str, Any]
    apps: list[CheckedApp]


class _Error(TypedDict, total=False):
    error: str


class VerifiedApp(_Error):
    id: str
    ok: bool
    ms: int


class VerifyResult(TypedDict):
    ok: bool
    apps: list[VerifiedApp]


class Artifact(TypedDict):
    target: str
    path: str


class ExportResult(TypedDict):
    ok: bool
    artifacts: list[Artifact]
    leftOut: list[dict[str, Any]]
    sizes: list[dict[str, Any]]


class InitResult(TypedDict):
    files: list[str]


class KeygenResult(TypedDict):
    file: str
    publicKey: str


class _Remedy(TypedDict, total=False):
    remedy: str


class Finding(_Remedy):
    name: str
    ok: bool
    detail: str


class DoctorResult(TypedDict):
    checks: list[Finding]
