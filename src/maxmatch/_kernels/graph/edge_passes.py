"""Single passes over an m × 2 edge array."""

from typing import Any

import cython
from cython.cimports.maxmatch._kernels.runtime.kernel import Kernel, pace
from cython.cimports.maxmatch._kernels.runtime.monitor import Monitor

from maxmatch._support.types import IndexArray


def largest_index(edges: IndexArray) -> int:
    """The largest entry read as unsigned, so that a negative one shows as 2**31 or more."""
    kernel: Kernel = Kernel(Monitor.__new__(Monitor))
    count: cython.longlong = 2 * len(edges)
    ends = kernel.borrow_uints(edges, count)
    quarter: cython.longlong = count // 4
    largest: cython.uint = 0
    place: cython.longlong
    with cython.nogil:
        for place in range(quarter):  # four runs at once keep the memory and the vector units busy
            front: cython.uint = max(ends[place], ends[place + quarter])
            back: cython.uint = max(ends[place + 2 * quarter], ends[place + 3 * quarter])
            largest = max(largest, max(front, back))
        for place in range(4 * quarter, count):
            largest = max(largest, ends[place])
    return largest


def list_uncovered(
    edges: IndexArray, cover: IndexArray, missed: IndexArray, monitor: Monitor
) -> int:
    """Copy into `missed` the edges that `cover` misses, until it is full. Returns their number."""
    kernel: Kernel = Kernel(monitor)
    m: cython.longlong = len(edges)
    room: cython.longlong = len(missed)
    ends = kernel.borrow_ints(edges, 2 * m)
    labels = kernel.borrow_ints(cover, len(cover))
    copies = kernel.borrow_ints(missed, 2 * room)
    count: cython.longlong = 0
    edge: cython.longlong = 0
    with cython.nogil:
        while edge < m and count < room:
            u: cython.int = ends[2 * edge]
            v: cython.int = ends[2 * edge + 1]
            at_u: cython.int = labels[u]
            at_v: cython.int = labels[v]
            # One product and not three tests, of which the first two are unpredictable.
            apart: cython.longlong = (at_u != at_v) | (at_u == 0)
            if apart * (at_u - 1) * (at_v - 1) != 0 and u != v:
                copies[2 * count], copies[2 * count + 1] = u, v
                count += 1
            edge += 1
            pace(kernel, edge)
    return count


def spread_edges(edges: IndexArray, sample: IndexArray, monitor: Monitor) -> None:
    """Fill `sample`, which is no longer than `edges`, with one edge from each of equal runs.

    A fixed stride would resonate with sorted lists.
    """
    kernel: Kernel = Kernel(monitor)
    m: cython.longlong = len(edges)
    count: cython.longlong = len(sample)
    ends = kernel.borrow_ints(edges, 2 * m)
    copies = kernel.borrow_ints(sample, 2 * count)
    run: cython.longlong
    with cython.nogil:
        for run in range(count):
            edge: cython.longlong = (run * m + (lot_of(run) * m >> 16)) // count
            copies[2 * run], copies[2 * run + 1] = ends[2 * edge], ends[2 * edge + 1]
            pace(kernel, run)


def draw_edges(edges: IndexArray, chances: Any, drawn: IndexArray, monitor: Monitor) -> int:
    """Copy edges into `drawn` until it is full, and return their number. The same on each call.

    `chances` has a 16-bit fraction for each vertex, and an edge has the greater of its ends'.
    """
    kernel: Kernel = Kernel(monitor)
    m: cython.longlong = len(edges)
    room: cython.longlong = len(drawn)
    ends = kernel.borrow_ints(edges, 2 * m)
    chance = cython.cast(cython.p_ushort, kernel.borrow(chances, len(chances), 2))
    copies = kernel.borrow_ints(drawn, 2 * room)
    count: cython.longlong = 0
    edge: cython.longlong = 0
    with cython.nogil:
        while edge < m and count < room:
            u: cython.int = ends[2 * edge]
            v: cython.int = ends[2 * edge + 1]
            copies[2 * count], copies[2 * count + 1] = u, v
            count += lot_of(edge) <= max(chance[u], chance[v])
            edge += 1
            pace(kernel, edge)
    return count


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def lot_of(number: cython.ulonglong) -> cython.longlong:
    """16 bits that look random."""
    multiplier: cython.ulonglong = 0x9E3779B97F4A7C15
    return multiplier * number * number >> 48


def note_first_listed(edges: IndexArray, mate: IndexArray, positions: IndexArray) -> None:
    """At the lower end of each matched pair that is among the edges, store where it first is.

    `positions` has a spare last entry for the other edges, which saves an unpredictable branch.
    """
    kernel: Kernel = Kernel(Monitor())
    m: cython.longlong = len(edges)
    ends = kernel.borrow_ints(edges, 2 * m)
    partner = kernel.borrow_ints(mate, len(mate))
    spare: cython.int = len(mate)
    position = kernel.borrow_ints(positions, len(mate) + 1)
    edge: cython.longlong
    with cython.nogil:
        for edge in range(m - 1, -1, -1):
            u: cython.int = ends[2 * edge]
            v: cython.int = ends[2 * edge + 1]
            position[spare + (partner[u] == v) * (min(u, v) - spare)] = edge
            pace(kernel, edge)
