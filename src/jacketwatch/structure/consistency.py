"""Checks across the parts of a platform: references, lengths and mechanisms."""

import math
from collections.abc import Container, Iterator

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from jacketwatch.structure.platform import Platform
from jacketwatch.structure.yaml_text import Place

MIN_MEMBER_LENGTH_M = 1e-3

Problem = tuple[Place, str]


def find_problems(platform: Platform) -> Iterator[Problem]:
    """Yield the place and cause of each problem. Geometry is checked once all references hold."""
    broken = [
        (place, f"there is no {what} '{name}'")
        for place, name, what, known in _references(platform)
        if name not in known
    ]
    yield from broken
    for name in platform.channel_names:
        if name == "time" or (name in platform.sensors and name in platform.environment):
            block = "environment" if name in platform.environment else "sensors"
            yield (block, name), "a channel needs a name of its own, other than 'time'"
    if not broken:
        yield from _geometry(platform)


def _references(platform: Platform) -> Iterator[tuple[Place, str, str, Container[str]]]:
    joints = platform.joints
    for name, section in platform.sections.items():
        yield ("sections", name, "material"), section.material, "material", platform.materials
    for name, member in platform.members.items():
        yield ("members", name, "section"), member.section, "section", platform.sections
        for joint in member.joints:
            yield ("members", name, "joints"), joint, "joint", joints
    for block, names in (("masses", platform.masses), ("supports", platform.supports)):
        for joint in names:
            yield (block, joint), joint, "joint", joints
    for name, sensor in platform.sensors.items():
        yield ("sensors", name, "joint"), sensor.joint, "joint", joints
    for name, case in platform.load_cases.items():
        for joint in case.joint_loads:
            yield ("load_cases", name, "joint_loads", joint), joint, "joint", joints
    for name, group in platform.updating.items():
        for block, what in (("masses", "mass at"), ("supports", "support at"), ("members", "member")):
            for item in getattr(group, block):
                yield ("updating", name, block), item, what, getattr(platform, block)


def _geometry(platform: Platform) -> Iterator[Problem]:
    for name, member in platform.members.items():
        first, second = member.joints
        if math.dist(platform.joints[first], platform.joints[second]) < MIN_MEMBER_LENGTH_M:
            yield ("members", name, "joints"), f"zero length: {first} and {second} are at the same point"
    index = {joint: i for i, joint in enumerate(platform.joints)}
    ends = np.array([[index[joint] for joint in member.joints] for member in platform.members.values()])
    links = coo_array((np.ones(len(ends)), ends.T), shape=(len(index), len(index)))
    parts: dict[int, list[str]] = {}
    for joint, part in zip(index, connected_components(links, directed=False)[1], strict=True):
        parts.setdefault(part, []).append(joint)
    for joints in parts.values():
        if len(joints) == 1:
            yield ("joints", joints[0]), "a mechanism: no member meets this joint"
        elif motion := _free_motion(platform, joints):
            listed = ", ".join(joints[:4]) + (", ..." if len(joints) > 4 else "")
            yield ("supports",), f"a mechanism: the part with joints {listed} {motion}"


def _free_motion(platform: Platform, joints: list[str]) -> str | None:
    """Describe a rigid motion that the supports allow. With rigid joints there is no other mechanism."""
    centre = np.mean([platform.joints[joint] for joint in joints], axis=0)
    held = []
    for joint in joints:
        if joint in platform.supports:
            motion = np.eye(6)  # the joint's motion per unit translation and rotation of the part
            motion[:3, 3:] = np.cross(np.eye(3), platform.joints[joint] - centre).T
            held += [
                row for row, spring in zip(motion, platform.supports[joint].springs, strict=True) if spring
            ]
    if not held:
        return "has no support"
    strength, motions = np.linalg.eigh(np.transpose(held) @ held)
    if strength[0] > 1e-12 * strength[-1]:
        return None
    free = np.abs(motions[:, 0])
    if free[3:].max() > 1e-6:
        return f"can turn freely about {'xyz'[int(free[3:].argmax())]}"
    return f"can move freely along {'xyz'[int(free.argmax())]}"
