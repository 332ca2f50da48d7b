"""Deciding on each message: store its block, or set it aside with the reason."""

from jacketwatch.ingest.mqtt.block import MIN_SENSOR_RATE_HZ, Block, RefusedError
from jacketwatch.ingest.mqtt.message import decode
from jacketwatch.ingest.mqtt.receipt import Receipt, digest
from jacketwatch.ingest.mqtt.timestamps import format_time
from jacketwatch.ingest.mqtt.topics import platform_of
from jacketwatch.monitor.context import Context
from jacketwatch.store.waveforms import StoredBlock
from jacketwatch.structure.platform import Platform

ENVIRONMENT_UNITS = {"water_level": "m", "wave_height": "m", "temperature": "degC", "wind_speed": "m/s"}


def accept(context: Context, topic: str, payload: bytes, *, shared_broker: bool) -> Receipt | None:
    """Deal durably with one message and return its receipt. Raises only when a store fails."""
    sha256, start, name = digest(payload), None, platform_of(topic)
    platform = context.platforms.get(name)
    try:
        if platform is None:
            raise RefusedError(f"this service does not watch a platform named {name[:120]!r}")
        block = decode(payload)
        start = format_time(block.start_ns)
        stored = StoredBlock(block, _units(platform, block))
        has_sensors = not platform.sensors.keys().isdisjoint(block.channels)
        if has_sensors and block.rate_hz < MIN_SENSOR_RATE_HZ:
            raise RefusedError(
                f"accelerometers need {MIN_SENSOR_RATE_HZ:g} Hz or more, not {block.rate_hz:g}"
            )
        context.waveforms.add(name, stored, sha256=sha256, received_ns=context.clock(), pending=has_sensors)
    except (ValueError, ArithmeticError) as error:  # a refusal, or anything else that no retry would cure
        with context.results.write() as results:
            results.refusals.add(topic, payload, str(error), now_ns=context.clock())
        if platform is None and shared_broker:
            return None  # another service may be storing it
        return Receipt(sha256, "refused", start, str(error))
    return Receipt(sha256, "stored", start)


def _units(platform: Platform, block: Block) -> dict[str, str]:
    units = {}
    for name in block.channels:
        if name in platform.sensors:
            units[name] = platform.sensors[name].unit
        elif name in platform.environment:
            units[name] = ENVIRONMENT_UNITS.get(platform.environment[name].kind, "")
        else:
            raise RefusedError(f"{name!r} is not a sensor or an environment channel of {platform.name!r}")
    return units
