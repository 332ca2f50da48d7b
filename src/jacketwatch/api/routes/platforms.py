"""Platforms, and what the analysis made of their windows."""

from fastapi import APIRouter

from jacketwatch.api.access import ServiceContext
from jacketwatch.api.models import Diagnosis, Page, PlatformStatus, TrendPoint, Window
from jacketwatch.api.parameters import Paging, PlatformName, problems
from jacketwatch.monitor.status import platform_status

router = APIRouter(tags=["platforms"])


@router.get("/platforms")
def list_platforms(context: ServiceContext, paging: Paging) -> Page[PlatformStatus]:
    """Each platform's status, in the order given to `serve`."""
    platforms = list(enumerate(context.platforms.values(), start=1))[paging.before or 0 :]
    return paging.page(
        platforms, lambda row: PlatformStatus.of(row[1], platform_status(context, row[1])), lambda row: row[0]
    )


@router.get("/windows", responses=problems(404))
def list_windows(context: ServiceContext, platform: PlatformName, paging: Paging) -> Page[Window]:
    """Analysed windows, newest first, including those that could not be used."""
    with context.results.read() as results:
        rows = results.windows.newest(platform, paging.fetch, before_ns=paging.before)
    return paging.page(rows, Window.of, lambda row: row.start_ns)


@router.get("/trends", responses=problems(404))
def list_trend_points(context: ServiceContext, platform: PlatformName, paging: Paging) -> Page[TrendPoint]:
    """The active baseline's modes in each window, newest first. Empty until there is a baseline."""
    with context.results.read() as results:
        baseline = results.baselines.active(platform)
        rows = results.windows.trend(baseline.id, paging.fetch, before_ns=paging.before) if baseline else []
    return paging.page(rows, TrendPoint.of, lambda row: row.start_ns)


@router.get("/diagnoses", responses=problems(404))
def list_diagnoses(context: ServiceContext, platform: PlatformName, paging: Paging) -> Page[Diagnosis]:
    """Newest first."""
    with context.results.read() as results:
        rows = results.windows.diagnoses(platform, paging.fetch, before_ns=paging.before)
    return paging.page(rows, Diagnosis.of, lambda row: row.window.start_ns)
