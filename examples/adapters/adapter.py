#!/usr/bin/env python3
"""An adapter to copy. Replace solve() with your algorithm and keep main().

    popcheck test --task approx --rule gamma -- python3 adapter.py
"""

import json
import sys
from typing import TypedDict


class Edge(TypedDict, total=False):
    u: str
    w: str
    pu: int
    pw: int
    gu: int  # thresholds come under the gamma rule only
    gw: int


# Each copy of an edge, as its block (higher is better) in the list of U and in the
# list of W, and whether it is placed by p - gamma within those blocks.
COPIES = [(3, 0, False), (3, 1, True), (2, 1, False), (1, 2, False), (1, 3, True), (0, 3, False)]

Key = tuple[int, int, bool]


def solve(edges: list[Edge]) -> list[int]:
    """The six-copy algorithm. Returns indices into edges."""
    offers: dict[str, list[tuple[Key, Key, int]]] = {}
    for i, e in enumerate(edges):
        for at_u, at_w, shifted in COPIES:
            key_u = (at_u, e["pu"] - shifted * e.get("gu", 1), shifted)
            key_w = (at_w, e["pw"] - shifted * e.get("gw", 1), shifted)
            offers.setdefault(e["u"], []).append((key_u, key_w, i))
    for own in offers.values():
        own.sort()  # the best comes last, to be popped
    held: dict[str, tuple[Key, int]] = {}
    free = list(offers)
    while free:
        own = offers[free[-1]]
        if not own:
            free.pop()
            continue
        _, key, i = own.pop()
        rival = held.get(edges[i]["w"])
        if rival is None or key > rival[0]:
            held[edges[i]["w"]] = (key, i)
            free.pop()
            if rival is not None:
                free.append(edges[rival[1]]["u"])
    return [i for _, i in held.values()]


def main() -> None:
    for line in sys.stdin:
        request = json.loads(line)
        reply = {"id": request["id"], "matching": solve(request["instance"]["edges"])}
        print(json.dumps(reply), flush=True)  # anything else goes to stderr


if __name__ == "__main__":
    main()
