"""Directions, in degrees clockwise from north."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Bools, Floats, Ints, Real

MOST_SECTORS = 72

# Below this resultant length the directions cancel, and their mean is rounding noise.
_SHORTEST_RESULTANT = 1e-9


def wrap(direction_deg: Floats) -> Floats:
    """Into [0, 360), without the rounding that would turn a hair below north into 360."""
    wrapped = np.round(direction_deg - 360 * np.floor(direction_deg / 360), 9)
    return np.where(wrapped == 360, 0, wrapped)


def mean_directions(direction_deg: Floats, group: Ints, groups: int) -> tuple[Floats, Floats]:
    """Each group's vector mean and its resultant length (1 if all agree). NaN for a group with none."""
    known = ~np.isnan(direction_deg)
    radians, group = np.radians(direction_deg[known]), group[known]
    east, north = np.bincount(group, np.sin(radians), groups), np.bincount(group, np.cos(radians), groups)
    with np.errstate(invalid="ignore"):
        resultant = np.minimum(np.hypot(east, north) / np.bincount(group, minlength=groups), 1)
    mean = wrap(np.degrees(np.arctan2(east, north)))
    return np.where(resultant > _SHORTEST_RESULTANT, mean, np.nan), resultant


def spread_deg(resultant: Floats) -> Floats:
    """The circular standard deviation (Mardia and Jupp 2000)."""
    with np.errstate(divide="ignore"):
        return np.asarray(np.degrees(np.sqrt(np.abs(2 * np.log(resultant)))))


def difference_deg(first_deg: Floats, second_deg: Real) -> Floats:
    """How far the first lies clockwise of the second, in [-180, 180)."""
    return wrap(first_deg - second_deg + 180) - 180


@dataclass(frozen=True)
class Sectors:
    """Arcs of the circle, which may overlap or leave gaps. Each holds its anticlockwise edge."""

    centres_deg: Floats
    half_widths_deg: Floats

    @classmethod
    def equal(cls, count: int) -> "Sectors":
        """The first is centred on north."""
        return cls(np.arange(count) * 360 / count, np.full(count, 180 / count))

    def __len__(self) -> int:
        return len(self.centres_deg)

    def take(self, index: int) -> "Sectors":
        return Sectors(self.centres_deg[[index]], self.half_widths_deg[[index]])

    def tiling(self) -> tuple["Sectors", int]:
        """The equal sectors that this single one is among, and its place in them; or else itself.

        Fitted among them, it gets the values that it has in a table of all the sectors.
        """
        count, place = 180 / self.half_widths_deg[0], self.centres_deg[0] % 360 / (2 * self.half_widths_deg[0])
        if count.is_integer() and place.is_integer() and count <= MOST_SECTORS:
            return Sectors.equal(int(count)), int(place)
        return self, 0

    def rows(self, direction_deg: Floats) -> list[Ints]:
        """For each sector, the places of the directions that it holds."""
        equal = Sectors.equal(len(self))
        if (self.centres_deg == equal.centres_deg).all() and (self.half_widths_deg == equal.half_widths_deg).all():
            index = sector_index(direction_deg, len(self)).astype(np.int8)
            return [np.flatnonzero(index == place) for place in range(len(self))]
        return [np.flatnonzero(self.take(place).contain(direction_deg)[0]) for place in range(len(self))]

    def contain(self, direction_deg: Floats) -> Bools:
        """One row for each sector. A missing direction is in none."""
        offset = wrap(direction_deg - (self.centres_deg - self.half_widths_deg)[:, None])
        return offset < np.round(2 * self.half_widths_deg[:, None], 9)


def sector_index(direction_deg: Floats, count: int) -> Ints:
    """Which of `count` equal sectors holds each direction; `count` itself where it is missing."""
    position = np.floor(direction_deg * (count / 360) + (0.5 + 1e-11))
    position[position >= count] = 0
    return np.fmin(position, count, out=position).astype(np.int64)
