#!/usr/bin/env python3
"""Writes a railway for railway.ecore: a ring of regions, each with one route and about 260 elements."""

import argparse
import random
from pathlib import Path

SWITCHES = 8
SENSORS_PER_SWITCH = 5
FAULT_RATE = 0.04
POSITIONS = ("STRAIGHT", "DIVERGING")


class Railway:
    """A few of its parts are faulty, so that every query has matches."""

    def __init__(self, regions: int) -> None:
        self.count = regions
        self.random = random.Random(1)
        self.last_id = 0

    def is_faulty(self) -> bool:
        return self.random.random() < FAULT_RATE

    def tag(self, name: str, attributes: str, end: str = "/>") -> str:
        self.last_id += 1
        return f'<{name} id="{self.last_id}" {attributes}{end}\n'

    def path(self, region: int, feature: str, index: int) -> str:
        return f"//@regions.{region % self.count}/@{feature}.{index}"

    def region(self, number: int) -> tuple[str, str]:
        """The text of a region, and that of its route."""
        elements: list[str] = []
        sensors: list[str] = []
        positions: list[str] = []
        for _ in range(SWITCHES):
            switch = self.path(number, "elements", len(elements))
            position = self.random.randrange(2)
            elements.append(f'xsi:type="r:Switch" currentPosition="{POSITIONS[position]}"')
            wanted = POSITIONS[position ^ self.is_faulty()]
            positions.append(self.tag("follows", f'target="{switch}" position="{wanted}"'))
            watched = [] if self.is_faulty() else [switch]
            for _ in range(SENSORS_PER_SWITCH):
                segments = range(len(elements), len(elements) + 5 + self.is_faulty())
                for _ in segments:
                    length = 0 if self.is_faulty() else self.random.randint(1, 999)
                    elements.append(f'xsi:type="r:Segment" length="{length}"')
                monitors = " ".join(watched + [self.path(number, "elements", each) for each in segments])
                sensors.append(self.tag("sensors", f'monitors="{monitors}"'))
        following = [self.path(number, "elements", each) for each in range(1, len(elements))]
        following.append(self.path(number + 1, "elements", 0))
        track = [self.tag("elements", f'{each} connectsTo="{then}"') for each, then in zip(elements, following)]
        semaphore = self.tag("semaphores", f'signal="{"STOP" if self.is_faulty() else "GO"}"')
        region = self.tag("regions", "", ">") + "".join(track + sensors) + semaphore + "</regions>\n"

        required = " ".join(self.path(number, "sensors", i) for i in range(len(sensors)) if not self.is_faulty())
        first = self.path(number - self.is_faulty(), "semaphores", 0)
        last = self.path(number + 1, "semaphores", 0)
        route = self.tag("routes", f'active="true" entry="{first}" exit="{last}" requires="{required}"', ">")
        return region, route + "".join(positions) + "</routes>\n"

    def write(self, path: Path) -> None:
        with path.open("w", encoding="ascii") as out:
            out.write('<?xml version="1.0" encoding="ASCII"?>\n<r:Network xmlns:r="urn:lazuli:railway" ')
            out.write('xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">\n')
            routes: list[str] = []
            for number in range(self.count):
                region, route = self.region(number)
                out.write(region)
                routes.append(route)
            out.writelines([*routes, "</r:Network>\n"])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("regions", type=int)
    parser.add_argument("out", type=Path)
    arguments = parser.parse_args()
    Railway(arguments.regions).write(arguments.out)
