from monitor.fixtures import *  # noqa: F403
