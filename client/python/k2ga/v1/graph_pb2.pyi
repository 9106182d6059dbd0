from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Connectivity(_message.Message):
    __slots__ = ["components", "connected_pairs", "heaviest_components", "intact", "largest_components", "pairs_within", "served", "supplied", "weighted_pairs"]
    COMPONENTS_FIELD_NUMBER: _ClassVar[int]
    CONNECTED_PAIRS_FIELD_NUMBER: _ClassVar[int]
    HEAVIEST_COMPONENTS_FIELD_NUMBER: _ClassVar[int]
    INTACT_FIELD_NUMBER: _ClassVar[int]
    LARGEST_COMPONENTS_FIELD_NUMBER: _ClassVar[int]
    PAIRS_WITHIN_FIELD_NUMBER: _ClassVar[int]
    SERVED_FIELD_NUMBER: _ClassVar[int]
    SUPPLIED_FIELD_NUMBER: _ClassVar[int]
    WEIGHTED_PAIRS_FIELD_NUMBER: _ClassVar[int]
    components: int
    connected_pairs: int
    heaviest_components: _containers.RepeatedScalarFieldContainer[float]
    intact: float
    largest_components: _containers.RepeatedScalarFieldContainer[int]
    pairs_within: int
    served: float
    supplied: float
    weighted_pairs: float
    def __init__(self, connected_pairs: _Optional[int] = ..., components: _Optional[int] = ..., largest_components: _Optional[_Iterable[int]] = ..., weighted_pairs: _Optional[float] = ..., heaviest_components: _Optional[_Iterable[float]] = ..., supplied: _Optional[float] = ..., pairs_within: _Optional[int] = ..., served: _Optional[float] = ..., intact: _Optional[float] = ...) -> None: ...

class EdgeList(_message.Message):
    __slots__ = ["positions", "sources", "targets"]
    POSITIONS_FIELD_NUMBER: _ClassVar[int]
    SOURCES_FIELD_NUMBER: _ClassVar[int]
    TARGETS_FIELD_NUMBER: _ClassVar[int]
    positions: _containers.RepeatedScalarFieldContainer[int]
    sources: NodeList
    targets: NodeList
    def __init__(self, sources: _Optional[_Union[NodeList, _Mapping]] = ..., targets: _Optional[_Union[NodeList, _Mapping]] = ..., positions: _Optional[_Iterable[int]] = ...) -> None: ...

class Graph(_message.Message):
    __slots__ = ["directed", "indexed", "named", "reversed", "two_way"]
    DIRECTED_FIELD_NUMBER: _ClassVar[int]
    INDEXED_FIELD_NUMBER: _ClassVar[int]
    NAMED_FIELD_NUMBER: _ClassVar[int]
    REVERSED_FIELD_NUMBER: _ClassVar[int]
    TWO_WAY_FIELD_NUMBER: _ClassVar[int]
    directed: bool
    indexed: IndexedGraph
    named: NamedGraph
    reversed: bool
    two_way: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, indexed: _Optional[_Union[IndexedGraph, _Mapping]] = ..., named: _Optional[_Union[NamedGraph, _Mapping]] = ..., directed: bool = ..., reversed: bool = ..., two_way: _Optional[_Iterable[int]] = ...) -> None: ...

class GraphSummary(_message.Message):
    __slots__ = ["edges", "nodes", "repeated_edges_dropped", "self_loops_dropped"]
    EDGES_FIELD_NUMBER: _ClassVar[int]
    NODES_FIELD_NUMBER: _ClassVar[int]
    REPEATED_EDGES_DROPPED_FIELD_NUMBER: _ClassVar[int]
    SELF_LOOPS_DROPPED_FIELD_NUMBER: _ClassVar[int]
    edges: int
    nodes: int
    repeated_edges_dropped: int
    self_loops_dropped: int
    def __init__(self, nodes: _Optional[int] = ..., edges: _Optional[int] = ..., self_loops_dropped: _Optional[int] = ..., repeated_edges_dropped: _Optional[int] = ...) -> None: ...

class IndexedGraph(_message.Message):
    __slots__ = ["labels", "node_count", "positions", "sources", "targets"]
    LABELS_FIELD_NUMBER: _ClassVar[int]
    NODE_COUNT_FIELD_NUMBER: _ClassVar[int]
    POSITIONS_FIELD_NUMBER: _ClassVar[int]
    SOURCES_FIELD_NUMBER: _ClassVar[int]
    TARGETS_FIELD_NUMBER: _ClassVar[int]
    labels: _containers.RepeatedScalarFieldContainer[str]
    node_count: int
    positions: Positions
    sources: _containers.RepeatedScalarFieldContainer[int]
    targets: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, node_count: _Optional[int] = ..., sources: _Optional[_Iterable[int]] = ..., targets: _Optional[_Iterable[int]] = ..., labels: _Optional[_Iterable[str]] = ..., positions: _Optional[_Union[Positions, _Mapping]] = ...) -> None: ...

class NamedGraph(_message.Message):
    __slots__ = ["nodes", "sources", "targets"]
    NODES_FIELD_NUMBER: _ClassVar[int]
    SOURCES_FIELD_NUMBER: _ClassVar[int]
    TARGETS_FIELD_NUMBER: _ClassVar[int]
    nodes: _containers.RepeatedScalarFieldContainer[str]
    sources: _containers.RepeatedScalarFieldContainer[str]
    targets: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, sources: _Optional[_Iterable[str]] = ..., targets: _Optional[_Iterable[str]] = ..., nodes: _Optional[_Iterable[str]] = ...) -> None: ...

class NodeList(_message.Message):
    __slots__ = ["indices", "names"]
    INDICES_FIELD_NUMBER: _ClassVar[int]
    NAMES_FIELD_NUMBER: _ClassVar[int]
    indices: _containers.RepeatedScalarFieldContainer[int]
    names: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, indices: _Optional[_Iterable[int]] = ..., names: _Optional[_Iterable[str]] = ...) -> None: ...

class NodeWeights(_message.Message):
    __slots__ = ["nodes", "weights"]
    NODES_FIELD_NUMBER: _ClassVar[int]
    WEIGHTS_FIELD_NUMBER: _ClassVar[int]
    nodes: NodeList
    weights: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, nodes: _Optional[_Union[NodeList, _Mapping]] = ..., weights: _Optional[_Iterable[float]] = ...) -> None: ...

class Positions(_message.Message):
    __slots__ = ["geographic", "x", "y"]
    GEOGRAPHIC_FIELD_NUMBER: _ClassVar[int]
    X_FIELD_NUMBER: _ClassVar[int]
    Y_FIELD_NUMBER: _ClassVar[int]
    geographic: bool
    x: _containers.RepeatedScalarFieldContainer[float]
    y: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, x: _Optional[_Iterable[float]] = ..., y: _Optional[_Iterable[float]] = ..., geographic: bool = ...) -> None: ...
