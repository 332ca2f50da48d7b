"""Topics: `jacketwatch/v1/<platform>/samples/<logger>`, answered on `.../receipts/<logger>`."""

from urllib.parse import quote, unquote

ROOT = "jacketwatch/v1"
ALL_SAMPLES = f"{ROOT}/+/samples/#"


def _topic(platform: str, kind: str, logger: str) -> str:
    return f"{ROOT}/{quote(platform, safe='')}/{kind}/{logger}"


def samples_topic(platform: str, logger: str) -> str:
    """The topic of one logger, or with `#` the filter for all.

    >>> samples_topic("Bohai A/2", "deck")
    'jacketwatch/v1/Bohai%20A%2F2/samples/deck'
    """
    return _topic(platform, "samples", logger)


def receipts_topic(platform: str, logger: str) -> str:
    return _topic(platform, "receipts", logger)


def alerts_topic(platform: str | None) -> str:
    """Of a platform, or of the service itself."""
    return f"{ROOT}/alerts" if platform is None else f"{ROOT}/{quote(platform, safe='')}/alerts"


def platform_of(topic: str) -> str:
    """The platform that a samples topic names."""
    return unquote(topic.split("/")[2])


def reply_topic(topic: str) -> str:
    """Where the receipt goes for a message on this samples topic."""
    levels = topic.split("/")
    return "/".join([*levels[:3], "receipts", *levels[4:]])
