"""Pack circles side by side, each as near to the middle as it will go."""

import numpy as np

from textrisk_models.arrays import Vector

_TOUCHING = 1e-9


def packed(radii: Vector, stretch: float = 1) -> Vector:
    """The centre of each circle. With a `stretch` above 1, the packing is wider than it is high."""
    order, centres = np.argsort(-radii, kind="stable"), np.zeros(len(radii), dtype=complex)
    for count, circle in enumerate(order[1:], 1):
        placed, reach = centres[order[:count]], radii[order[:count]] + radii[circle]
        first, second = np.nonzero(~np.eye(count, dtype=bool))
        gaps = np.abs(between := placed[second] - placed[first])
        along = (gaps**2 + reach[first] ** 2 - reach[second] ** 2) / (2 * gaps)
        across = np.sqrt((reach[first] ** 2 - along**2).clip(0))
        places = np.concatenate(
            [placed + reach, placed - reach, placed[first] + between / gaps * (along + 1j * across)]
        )
        free = places[(np.abs(places[:, None] - placed) >= reach * (1 - _TOUCHING)).all(axis=1)]
        middle = np.average(placed, weights=radii[order[:count]] ** 2)
        centres[circle] = free[np.argmin(np.hypot((free - middle).real / stretch, (free - middle).imag))]
    return np.column_stack([centres.real, centres.imag])
