"""One solve: its graph, options and answer, and the steps that open and close it."""

from maxmatch._graph import Graph
from maxmatch._kernels.cover import write_cover
from maxmatch._kernels.forest import Forest
from maxmatch._kernels.greedy import extend_greedily
from maxmatch._kernels.monitor import Monitor
from maxmatch._matching import Matching
from maxmatch._types import IndexArray


class Run:
    """An algorithm extends the matching in `mate` to a maximum one, and fills `cover`."""

    __slots__ = ("cover", "finish_factor", "graph", "mate", "monitor", "threads")

    def __init__(
        self,
        graph: Graph,
        mate: IndexArray,
        cover: IndexArray,
        monitor: Monitor,
        finish_factor: float | None,
        threads: int | None,
    ) -> None:
        self.graph = graph
        self.mate = mate
        self.cover = cover
        self.monitor = monitor
        self.finish_factor = finish_factor
        self.threads = threads

    def start_greedily(self) -> Forest:
        """The paper's start, on a forest with no trees yet."""
        self.monitor.begin("adjacency")
        adjacency = self.graph._built(self.monitor, self.threads)
        self.monitor.begin("start")
        extend_greedily(self.graph._edges, self.mate, self.monitor)
        return Forest(adjacency, self.mate, self.monitor)

    def conclude(self, forest: Forest) -> None:
        """Read the answer from a forest that `write_cover` accepts."""
        self.monitor.begin("cover")
        forest.write_mates(self.mate)
        write_cover(forest, self.cover)

    def result(self, name: str) -> Matching:
        """End the run, and hand over its arrays as the answer of the algorithm `name`."""
        monitor = self.monitor
        monitor.begin("")
        stats = name, monitor.iterations, monitor.path_lengths, monitor.edge_scans, monitor.seconds
        return Matching._of(self.graph, self.mate, self.cover, monitor.size, stats)
