"""Baselines: listing, proposing and approving."""

from fastapi import APIRouter

from jacketwatch.api.access import Engineer, ServiceContext
from jacketwatch.api.models import Baseline, BaselineRequest, Page, Remark
from jacketwatch.api.parameters import Id, Paging, PlatformName, clamped_ns, problems
from jacketwatch.monitor import baselines

router = APIRouter(prefix="/baselines", tags=["baselines"], responses=problems(404))


@router.get("")
def list_baselines(context: ServiceContext, platform: PlatformName, paging: Paging) -> Page[Baseline]:
    """Newest first."""
    with context.results.read() as results:
        rows = results.baselines.newest(platform, paging.fetch, before=paging.before)
    return paging.page(rows, Baseline.of, lambda row: row.id)


@router.post("", status_code=201, responses=problems(403))
def propose_baseline(context: ServiceContext, user: Engineer, request: BaselineRequest) -> Baseline:
    """Learn a baseline from the stored windows that start in a range. It has no effect until approved."""
    start_ns, end_ns = clamped_ns(request.start), clamped_ns(request.end)
    row = baselines.propose(context, request.platform, start_ns, end_ns, by=user.name, reason=request.reason)
    return Baseline.of(row)


@router.post("/{id}/approve", responses=problems(403, 409))
def approve_baseline(
    context: ServiceContext, user: Engineer, id: Id, remark: Remark | None = None
) -> Baseline:
    """Judge windows against it from now on. Whatever damage it holds will count as normal."""
    return Baseline.of(baselines.approve(context, id, by=user.name, comment=remark.comment if remark else ""))
