"""A diagnosis in plain words."""

from collections.abc import Sequence

from jacketwatch.damage.causes import MARINE_GROWTH
from jacketwatch.damage.evidence import Evidence
from jacketwatch.damage.inspection import describe_loss
from jacketwatch.damage.ranking import Explanation
from jacketwatch.damage.result import Candidate, Verdict

VANISHED = "one of the first three modes has vanished or jumped, and nothing else shows why"
UNEXPLAINED = "the modes have changed, and no one or two known causes account for it"
FAINT = "there are signs of a change, too faint to confirm; more data will tell"
_KINDS = {
    "damage": "a damaged member",
    "mass_change": "deck load",
    "foundation": "the foundation",
    "sensor_fault": "a sensor",
}


def rivals(causes: dict[str, float]) -> str:
    likely = sorted((kind for kind in _KINDS if causes[kind] > 0.05), key=lambda kind: -causes[kind])
    return "the modes have changed, through " + " or ".join(
        f"{_KINDS[kind]} ({causes[kind]:.0%})" for kind in likely
    )


def gain_fault(gain: float) -> str:
    if abs(gain) < 0.1:
        return "it is dead: it shows noise but no motion"
    return (
        "it is reversed, and reads" if gain < 0 else "it reads"
    ) + f" {abs(gain):.2f} times the true motion"


def describe(evidence: Evidence) -> str:
    """A change of mass or of the foundation."""
    cause = evidence.cause
    if cause is None:
        return "masses have changed in several places"
    if cause.kind == "foundation":
        return f"about {evidence.size:.0%} of the stiffness lost at {cause.where or 'every support'} ({cause.detail})"
    if cause.detail == MARINE_GROWTH:
        return f"the mass moving under water has changed by {evidence.size:+.0%}, as with marine growth"
    place = f"near joint {cause.where}" if cause.where else "over the whole deck"
    return f"about {abs(evidence.size) / 1000:.0f} t {'added' if evidence.size > 0 else 'removed'} {place}"


def nearest_fit(best: Explanation) -> str:
    parts = [
        f"{part.cause.where}, {describe_loss(part.size)}"
        if part.cause and part.cause.kind == "damage"
        else f"sensor {part.cause.where}"
        if part.cause and part.cause.kind == "sensor_fault"
        else describe(part)
        for part in best.parts
    ]
    return f"the nearest fit, which leaves much of the change unexplained: {'; '.join(parts)}"


def summary(
    verdict: Verdict,
    doubt: str,
    best: Explanation,
    candidates: Sequence[Candidate],
    faults: dict[str, str],
    unseen: int,
    members: int,
) -> str:
    others = [
        describe(part)
        for part in best.parts
        if part.cause is None or part.cause.kind in ("mass_change", "foundation")
    ]
    if verdict == "damage":
        sentences = [_member(c) for rank, c in enumerate(candidates[:2]) if rank == 0 or c.probability > 0.5]
        sentences += [f"Also {text}." for text in others]
        if best.parts[-1].deck_load:
            sentences.append("The deck load has changed as well.")
    elif verdict == "inconclusive":
        sentences = [f"Inconclusive: {doubt}."]
    elif verdict in ("mass_change", "foundation"):
        lead = (
            "The platform's mass has changed" if verdict == "mass_change" else "The foundation has softened"
        )
        sentences = [f"{lead}: {'; '.join(others)}."]
    else:
        sentences = ["No structural change was detected."]
    if verdict != "damage" and verdict != "inconclusive":
        blind = (
            f"{unseen} of the {members} members cannot be seen in these data, and are not assessed. "
            * bool(unseen)
        )
        sentences.append(blind + "Small losses can go unseen in any member.")
    named = [f"Sensor {name} is left out: {reason}." for name, reason in faults.items()]
    return " ".join(named + sentences if verdict == "sensor_fault" else sentences + named)


def _member(candidate: Candidate) -> str:
    opening = "is damaged" if candidate.probability > 0.9 else "is the likeliest to be damaged"
    text = f"Member {candidate.member} {opening} (probability {min(candidate.probability, 0.99):.0%}): "
    text += f"{describe_loss(candidate.stiffness_loss)}."
    if candidate.indistinguishable_from:
        text += f" The sensors cannot tell it from {', '.join(candidate.indistinguishable_from)}."
    return text
