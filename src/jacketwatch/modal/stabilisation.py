"""Automatic reading of the stabilisation diagram."""

from dataclasses import dataclass

import numpy as np
from scipy.cluster.hierarchy import fcluster, linkage

from jacketwatch.arrays import Flags, Indices
from jacketwatch.modal.shapes import mac
from jacketwatch.modal.ssi import Poles

MIN_BANDWIDTH = 0.002  # relative; poles closer than this are one, however light their damping
SHAPE_TOLERANCE = 0.4  # of 1 - MAC
_APART = 4.0  # the largest distance, and that between two poles of one order


@dataclass(frozen=True, eq=False)
class Cluster:
    """Poles of different orders that are one physical pole. `centre` is the most typical of them."""

    members: Indices
    centre: int


def cluster_poles(poles: Poles, wanted: Flags) -> list[Cluster]:
    """Group the `wanted` poles by average linkage on their values and shapes.

    Values are compared against the half-power bandwidth, the scale on which noise moves them. Two poles of
    one order are two different things, which is what keeps a close pair apart.
    """
    chosen = np.flatnonzero(wanted)
    if len(chosen) < 2:
        return [Cluster(chosen, int(only)) for only in chosen]
    values, order, shapes = poles.values[chosen], poles.order[chosen], poles.shapes[chosen]
    width = MIN_BANDWIDTH * np.abs(values) + np.abs(values.real)
    distance = np.abs(values[:, None] - values) / np.minimum(width[:, None], width)
    distance = np.minimum(distance + np.abs(1 - mac(shapes, shapes)) / SHAPE_TOLERANCE, _APART)
    distance[order[:, None] == order] = _APART
    labels = fcluster(linkage(distance[np.triu_indices(len(chosen), 1)], "average"), 1.0, "distance")
    clusters = []
    for label in np.unique(labels):
        inside = np.flatnonzero(labels == label)
        coherence = poles.coherence[chosen[inside]]
        whole = inside[coherence >= np.median(coherence)]  # a pole loses coherence where an order splits it
        centre = whole[distance[np.ix_(whole, whole)].sum(axis=1).argmin()]
        clusters.append(Cluster(chosen[inside], int(chosen[centre])))
    return clusters
