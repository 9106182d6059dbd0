from google.protobuf import duration_pb2 as _duration_pb2
from google.protobuf import timestamp_pb2 as _timestamp_pb2
from k2ga.v1 import graph_pb2 as _graph_pb2
from k2ga.v1 import solve_pb2 as _solve_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor
SOLVE_STATE_CANCELLED: SolveState
SOLVE_STATE_FAILED: SolveState
SOLVE_STATE_FINISHED: SolveState
SOLVE_STATE_RUNNING: SolveState
SOLVE_STATE_UNSPECIFIED: SolveState

class EvaluateRequest(_message.Message):
    __slots__ = ["already_removed", "already_removed_edges", "costs", "distance", "edge_costs", "edge_probabilities", "flow", "graph", "keep_parallel", "objective", "order", "probabilities", "removed", "removed_edges", "samples", "seed", "sources", "weights"]
    ALREADY_REMOVED_EDGES_FIELD_NUMBER: _ClassVar[int]
    ALREADY_REMOVED_FIELD_NUMBER: _ClassVar[int]
    COSTS_FIELD_NUMBER: _ClassVar[int]
    DISTANCE_FIELD_NUMBER: _ClassVar[int]
    EDGE_COSTS_FIELD_NUMBER: _ClassVar[int]
    EDGE_PROBABILITIES_FIELD_NUMBER: _ClassVar[int]
    FLOW_FIELD_NUMBER: _ClassVar[int]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    KEEP_PARALLEL_FIELD_NUMBER: _ClassVar[int]
    OBJECTIVE_FIELD_NUMBER: _ClassVar[int]
    ORDER_FIELD_NUMBER: _ClassVar[int]
    PROBABILITIES_FIELD_NUMBER: _ClassVar[int]
    REMOVED_EDGES_FIELD_NUMBER: _ClassVar[int]
    REMOVED_FIELD_NUMBER: _ClassVar[int]
    SAMPLES_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    SOURCES_FIELD_NUMBER: _ClassVar[int]
    WEIGHTS_FIELD_NUMBER: _ClassVar[int]
    already_removed: _graph_pb2.NodeList
    already_removed_edges: _graph_pb2.EdgeList
    costs: _solve_pb2.NodeCosts
    distance: int
    edge_costs: _solve_pb2.EdgeCosts
    edge_probabilities: _containers.RepeatedScalarFieldContainer[float]
    flow: _solve_pb2.Flow
    graph: _graph_pb2.Graph
    keep_parallel: bool
    objective: _solve_pb2.Objective
    order: _solve_pb2.OrderGoal
    probabilities: _containers.RepeatedScalarFieldContainer[float]
    removed: _graph_pb2.NodeList
    removed_edges: _graph_pb2.EdgeList
    samples: int
    seed: int
    sources: _graph_pb2.NodeList
    weights: _graph_pb2.NodeWeights
    def __init__(self, graph: _Optional[_Union[_graph_pb2.Graph, _Mapping]] = ..., removed: _Optional[_Union[_graph_pb2.NodeList, _Mapping]] = ..., removed_edges: _Optional[_Union[_graph_pb2.EdgeList, _Mapping]] = ..., weights: _Optional[_Union[_graph_pb2.NodeWeights, _Mapping]] = ..., sources: _Optional[_Union[_graph_pb2.NodeList, _Mapping]] = ..., distance: _Optional[int] = ..., order: _Optional[_Union[_solve_pb2.OrderGoal, _Mapping]] = ..., objective: _Optional[_Union[_solve_pb2.Objective, str]] = ..., costs: _Optional[_Union[_solve_pb2.NodeCosts, _Mapping]] = ..., already_removed: _Optional[_Union[_graph_pb2.NodeList, _Mapping]] = ..., already_removed_edges: _Optional[_Union[_graph_pb2.EdgeList, _Mapping]] = ..., edge_costs: _Optional[_Union[_solve_pb2.EdgeCosts, _Mapping]] = ..., keep_parallel: bool = ..., probabilities: _Optional[_Iterable[float]] = ..., edge_probabilities: _Optional[_Iterable[float]] = ..., seed: _Optional[int] = ..., samples: _Optional[int] = ..., flow: _Optional[_Union[_solve_pb2.Flow, _Mapping]] = ...) -> None: ...

class EvaluateResponse(_message.Message):
    __slots__ = ["after", "api_revision", "before", "comparisons", "curve", "graph", "removed_count", "removed_edge_count", "shedding"]
    AFTER_FIELD_NUMBER: _ClassVar[int]
    API_REVISION_FIELD_NUMBER: _ClassVar[int]
    BEFORE_FIELD_NUMBER: _ClassVar[int]
    COMPARISONS_FIELD_NUMBER: _ClassVar[int]
    CURVE_FIELD_NUMBER: _ClassVar[int]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    REMOVED_COUNT_FIELD_NUMBER: _ClassVar[int]
    REMOVED_EDGE_COUNT_FIELD_NUMBER: _ClassVar[int]
    SHEDDING_FIELD_NUMBER: _ClassVar[int]
    after: _graph_pb2.Connectivity
    api_revision: int
    before: _graph_pb2.Connectivity
    comparisons: _containers.RepeatedCompositeFieldContainer[_solve_pb2.Comparison]
    curve: _solve_pb2.Curve
    graph: _graph_pb2.GraphSummary
    removed_count: int
    removed_edge_count: int
    shedding: _solve_pb2.Shedding
    def __init__(self, before: _Optional[_Union[_graph_pb2.Connectivity, _Mapping]] = ..., after: _Optional[_Union[_graph_pb2.Connectivity, _Mapping]] = ..., graph: _Optional[_Union[_graph_pb2.GraphSummary, _Mapping]] = ..., removed_count: _Optional[int] = ..., removed_edge_count: _Optional[int] = ..., api_revision: _Optional[int] = ..., curve: _Optional[_Union[_solve_pb2.Curve, _Mapping]] = ..., comparisons: _Optional[_Iterable[_Union[_solve_pb2.Comparison, _Mapping]]] = ..., shedding: _Optional[_Union[_solve_pb2.Shedding, _Mapping]] = ...) -> None: ...

class FindWeakPointsRequest(_message.Message):
    __slots__ = ["flow", "graph", "keep_parallel", "objective", "sources", "top", "weights"]
    FLOW_FIELD_NUMBER: _ClassVar[int]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    KEEP_PARALLEL_FIELD_NUMBER: _ClassVar[int]
    OBJECTIVE_FIELD_NUMBER: _ClassVar[int]
    SOURCES_FIELD_NUMBER: _ClassVar[int]
    TOP_FIELD_NUMBER: _ClassVar[int]
    WEIGHTS_FIELD_NUMBER: _ClassVar[int]
    flow: _solve_pb2.Flow
    graph: _graph_pb2.Graph
    keep_parallel: bool
    objective: _solve_pb2.Objective
    sources: _graph_pb2.NodeList
    top: int
    weights: _graph_pb2.NodeWeights
    def __init__(self, graph: _Optional[_Union[_graph_pb2.Graph, _Mapping]] = ..., objective: _Optional[_Union[_solve_pb2.Objective, str]] = ..., weights: _Optional[_Union[_graph_pb2.NodeWeights, _Mapping]] = ..., sources: _Optional[_Union[_graph_pb2.NodeList, _Mapping]] = ..., keep_parallel: bool = ..., top: _Optional[int] = ..., flow: _Optional[_Union[_solve_pb2.Flow, _Mapping]] = ...) -> None: ...

class FindWeakPointsResponse(_message.Message):
    __slots__ = ["api_revision", "before", "edge_count", "graph", "node_count", "points"]
    API_REVISION_FIELD_NUMBER: _ClassVar[int]
    BEFORE_FIELD_NUMBER: _ClassVar[int]
    EDGE_COUNT_FIELD_NUMBER: _ClassVar[int]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    NODE_COUNT_FIELD_NUMBER: _ClassVar[int]
    POINTS_FIELD_NUMBER: _ClassVar[int]
    api_revision: int
    before: _graph_pb2.Connectivity
    edge_count: int
    graph: _graph_pb2.GraphSummary
    node_count: int
    points: _containers.RepeatedCompositeFieldContainer[WeakPoint]
    def __init__(self, points: _Optional[_Iterable[_Union[WeakPoint, _Mapping]]] = ..., node_count: _Optional[int] = ..., edge_count: _Optional[int] = ..., graph: _Optional[_Union[_graph_pb2.GraphSummary, _Mapping]] = ..., before: _Optional[_Union[_graph_pb2.Connectivity, _Mapping]] = ..., api_revision: _Optional[int] = ...) -> None: ...

class GetServerInfoRequest(_message.Message):
    __slots__ = []
    def __init__(self) -> None: ...

class GetServerInfoResponse(_message.Message):
    __slots__ = ["device", "engine", "limits", "model_version", "model_versions", "version", "workers"]
    DEVICE_FIELD_NUMBER: _ClassVar[int]
    ENGINE_FIELD_NUMBER: _ClassVar[int]
    LIMITS_FIELD_NUMBER: _ClassVar[int]
    MODEL_VERSIONS_FIELD_NUMBER: _ClassVar[int]
    MODEL_VERSION_FIELD_NUMBER: _ClassVar[int]
    VERSION_FIELD_NUMBER: _ClassVar[int]
    WORKERS_FIELD_NUMBER: _ClassVar[int]
    device: str
    engine: str
    limits: Limits
    model_version: int
    model_versions: _containers.RepeatedScalarFieldContainer[int]
    version: str
    workers: int
    def __init__(self, version: _Optional[str] = ..., model_version: _Optional[int] = ..., model_versions: _Optional[_Iterable[int]] = ..., device: _Optional[str] = ..., workers: _Optional[int] = ..., limits: _Optional[_Union[Limits, _Mapping]] = ..., engine: _Optional[str] = ...) -> None: ...

class HistoryPoint(_message.Message):
    __slots__ = ["area", "cost", "elapsed", "objective", "weighted_objective"]
    AREA_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    ELAPSED_FIELD_NUMBER: _ClassVar[int]
    OBJECTIVE_FIELD_NUMBER: _ClassVar[int]
    WEIGHTED_OBJECTIVE_FIELD_NUMBER: _ClassVar[int]
    area: float
    cost: float
    elapsed: _duration_pb2.Duration
    objective: int
    weighted_objective: float
    def __init__(self, elapsed: _Optional[_Union[_duration_pb2.Duration, _Mapping]] = ..., objective: _Optional[int] = ..., cost: _Optional[float] = ..., weighted_objective: _Optional[float] = ..., area: _Optional[float] = ...) -> None: ...

class Limits(_message.Message):
    __slots__ = ["max_edges", "max_jobs", "max_memory_bytes", "max_message_bytes", "max_nodes", "max_time_limit"]
    MAX_EDGES_FIELD_NUMBER: _ClassVar[int]
    MAX_JOBS_FIELD_NUMBER: _ClassVar[int]
    MAX_MEMORY_BYTES_FIELD_NUMBER: _ClassVar[int]
    MAX_MESSAGE_BYTES_FIELD_NUMBER: _ClassVar[int]
    MAX_NODES_FIELD_NUMBER: _ClassVar[int]
    MAX_TIME_LIMIT_FIELD_NUMBER: _ClassVar[int]
    max_edges: int
    max_jobs: int
    max_memory_bytes: int
    max_message_bytes: int
    max_nodes: int
    max_time_limit: _duration_pb2.Duration
    def __init__(self, max_nodes: _Optional[int] = ..., max_edges: _Optional[int] = ..., max_message_bytes: _Optional[int] = ..., max_time_limit: _Optional[_Union[_duration_pb2.Duration, _Mapping]] = ..., max_jobs: _Optional[int] = ..., max_memory_bytes: _Optional[int] = ...) -> None: ...

class ListSolvesRequest(_message.Message):
    __slots__ = []
    def __init__(self) -> None: ...

class ListSolvesResponse(_message.Message):
    __slots__ = ["solves"]
    SOLVES_FIELD_NUMBER: _ClassVar[int]
    solves: _containers.RepeatedCompositeFieldContainer[SolveSummary]
    def __init__(self, solves: _Optional[_Iterable[_Union[SolveSummary, _Mapping]]] = ...) -> None: ...

class PredictCandidatesRequest(_message.Message):
    __slots__ = ["graph", "k", "model_version", "top"]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    K_FIELD_NUMBER: _ClassVar[int]
    MODEL_VERSION_FIELD_NUMBER: _ClassVar[int]
    TOP_FIELD_NUMBER: _ClassVar[int]
    graph: _graph_pb2.Graph
    k: int
    model_version: int
    top: int
    def __init__(self, graph: _Optional[_Union[_graph_pb2.Graph, _Mapping]] = ..., k: _Optional[int] = ..., top: _Optional[int] = ..., model_version: _Optional[int] = ...) -> None: ...

class PredictCandidatesResponse(_message.Message):
    __slots__ = ["elapsed", "graph", "model_version", "nodes", "scores"]
    ELAPSED_FIELD_NUMBER: _ClassVar[int]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    MODEL_VERSION_FIELD_NUMBER: _ClassVar[int]
    NODES_FIELD_NUMBER: _ClassVar[int]
    SCORES_FIELD_NUMBER: _ClassVar[int]
    elapsed: _duration_pb2.Duration
    graph: _graph_pb2.GraphSummary
    model_version: int
    nodes: _graph_pb2.NodeList
    scores: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, nodes: _Optional[_Union[_graph_pb2.NodeList, _Mapping]] = ..., scores: _Optional[_Iterable[float]] = ..., model_version: _Optional[int] = ..., graph: _Optional[_Union[_graph_pb2.GraphSummary, _Mapping]] = ..., elapsed: _Optional[_Union[_duration_pb2.Duration, _Mapping]] = ...) -> None: ...

class SolveSummary(_message.Message):
    __slots__ = ["before", "best_area", "best_objective", "caller", "directed", "distance", "elapsed", "fewest_nodes_target", "graph", "initial_objective", "label", "objective", "removed_count", "removes_edges", "reversed", "solve_id", "start_time", "state", "stop_reason", "weighted_best_objective"]
    BEFORE_FIELD_NUMBER: _ClassVar[int]
    BEST_AREA_FIELD_NUMBER: _ClassVar[int]
    BEST_OBJECTIVE_FIELD_NUMBER: _ClassVar[int]
    CALLER_FIELD_NUMBER: _ClassVar[int]
    DIRECTED_FIELD_NUMBER: _ClassVar[int]
    DISTANCE_FIELD_NUMBER: _ClassVar[int]
    ELAPSED_FIELD_NUMBER: _ClassVar[int]
    FEWEST_NODES_TARGET_FIELD_NUMBER: _ClassVar[int]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    INITIAL_OBJECTIVE_FIELD_NUMBER: _ClassVar[int]
    LABEL_FIELD_NUMBER: _ClassVar[int]
    OBJECTIVE_FIELD_NUMBER: _ClassVar[int]
    REMOVED_COUNT_FIELD_NUMBER: _ClassVar[int]
    REMOVES_EDGES_FIELD_NUMBER: _ClassVar[int]
    REVERSED_FIELD_NUMBER: _ClassVar[int]
    SOLVE_ID_FIELD_NUMBER: _ClassVar[int]
    START_TIME_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    STOP_REASON_FIELD_NUMBER: _ClassVar[int]
    WEIGHTED_BEST_OBJECTIVE_FIELD_NUMBER: _ClassVar[int]
    before: _graph_pb2.Connectivity
    best_area: float
    best_objective: int
    caller: str
    directed: bool
    distance: int
    elapsed: _duration_pb2.Duration
    fewest_nodes_target: int
    graph: _graph_pb2.GraphSummary
    initial_objective: float
    label: str
    objective: _solve_pb2.Objective
    removed_count: int
    removes_edges: bool
    reversed: bool
    solve_id: str
    start_time: _timestamp_pb2.Timestamp
    state: SolveState
    stop_reason: _solve_pb2.StopReason
    weighted_best_objective: float
    def __init__(self, solve_id: _Optional[str] = ..., caller: _Optional[str] = ..., state: _Optional[_Union[SolveState, str]] = ..., start_time: _Optional[_Union[_timestamp_pb2.Timestamp, _Mapping]] = ..., elapsed: _Optional[_Union[_duration_pb2.Duration, _Mapping]] = ..., graph: _Optional[_Union[_graph_pb2.GraphSummary, _Mapping]] = ..., best_objective: _Optional[int] = ..., removed_count: _Optional[int] = ..., stop_reason: _Optional[_Union[_solve_pb2.StopReason, str]] = ..., objective: _Optional[_Union[_solve_pb2.Objective, str]] = ..., before: _Optional[_Union[_graph_pb2.Connectivity, _Mapping]] = ..., fewest_nodes_target: _Optional[int] = ..., label: _Optional[str] = ..., removes_edges: bool = ..., weighted_best_objective: _Optional[float] = ..., best_area: _Optional[float] = ..., distance: _Optional[int] = ..., initial_objective: _Optional[float] = ..., directed: bool = ..., reversed: bool = ...) -> None: ...

class StopSolveRequest(_message.Message):
    __slots__ = ["solve_id"]
    SOLVE_ID_FIELD_NUMBER: _ClassVar[int]
    solve_id: str
    def __init__(self, solve_id: _Optional[str] = ...) -> None: ...

class StopSolveResponse(_message.Message):
    __slots__ = []
    def __init__(self) -> None: ...

class WatchSolveRequest(_message.Message):
    __slots__ = ["max_graph_size", "solve_id"]
    MAX_GRAPH_SIZE_FIELD_NUMBER: _ClassVar[int]
    SOLVE_ID_FIELD_NUMBER: _ClassVar[int]
    max_graph_size: int
    solve_id: str
    def __init__(self, solve_id: _Optional[str] = ..., max_graph_size: _Optional[int] = ...) -> None: ...

class WatchSolveResponse(_message.Message):
    __slots__ = ["already_removed", "edge_positions", "graph", "history", "sources", "summary", "two_way", "update", "weights"]
    ALREADY_REMOVED_FIELD_NUMBER: _ClassVar[int]
    EDGE_POSITIONS_FIELD_NUMBER: _ClassVar[int]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    HISTORY_FIELD_NUMBER: _ClassVar[int]
    SOURCES_FIELD_NUMBER: _ClassVar[int]
    SUMMARY_FIELD_NUMBER: _ClassVar[int]
    TWO_WAY_FIELD_NUMBER: _ClassVar[int]
    UPDATE_FIELD_NUMBER: _ClassVar[int]
    WEIGHTS_FIELD_NUMBER: _ClassVar[int]
    already_removed: _containers.RepeatedScalarFieldContainer[int]
    edge_positions: _containers.RepeatedScalarFieldContainer[int]
    graph: _graph_pb2.IndexedGraph
    history: _containers.RepeatedCompositeFieldContainer[HistoryPoint]
    sources: _containers.RepeatedScalarFieldContainer[int]
    summary: SolveSummary
    two_way: _containers.RepeatedScalarFieldContainer[int]
    update: _solve_pb2.SolveResponse
    weights: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, update: _Optional[_Union[_solve_pb2.SolveResponse, _Mapping]] = ..., summary: _Optional[_Union[SolveSummary, _Mapping]] = ..., graph: _Optional[_Union[_graph_pb2.IndexedGraph, _Mapping]] = ..., already_removed: _Optional[_Iterable[int]] = ..., history: _Optional[_Iterable[_Union[HistoryPoint, _Mapping]]] = ..., weights: _Optional[_Iterable[float]] = ..., sources: _Optional[_Iterable[int]] = ..., edge_positions: _Optional[_Iterable[int]] = ..., two_way: _Optional[_Iterable[int]] = ...) -> None: ...

class WeakPoint(_message.Message):
    __slots__ = ["cut_off", "ends", "harm", "position"]
    CUT_OFF_FIELD_NUMBER: _ClassVar[int]
    ENDS_FIELD_NUMBER: _ClassVar[int]
    HARM_FIELD_NUMBER: _ClassVar[int]
    POSITION_FIELD_NUMBER: _ClassVar[int]
    cut_off: int
    ends: _graph_pb2.NodeList
    harm: float
    position: int
    def __init__(self, ends: _Optional[_Union[_graph_pb2.NodeList, _Mapping]] = ..., harm: _Optional[float] = ..., cut_off: _Optional[int] = ..., position: _Optional[int] = ...) -> None: ...

class SolveState(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []
