from google.protobuf import duration_pb2 as _duration_pb2
from k2ga.v1 import graph_pb2 as _graph_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

ALGORITHM_AUTO: Algorithm
ALGORITHM_K2GA: Algorithm
ALGORITHM_UNSPECIFIED: Algorithm
DESCRIPTOR: _descriptor.FileDescriptor
FLOW_MODEL_DC: FlowModel
FLOW_MODEL_TRANSPORT: FlowModel
FLOW_MODEL_UNSPECIFIED: FlowModel
INITIALIZATION_DEGREE: Initialization
INITIALIZATION_MODEL: Initialization
INITIALIZATION_RANDOM: Initialization
INITIALIZATION_RANDOM_LONG: Initialization
INITIALIZATION_UNSPECIFIED: Initialization
OBJECTIVE_COMPONENTS: Objective
OBJECTIVE_INTACT: Objective
OBJECTIVE_LARGEST_COMPONENT: Objective
OBJECTIVE_OUTBREAK: Objective
OBJECTIVE_PAIRS: Objective
OBJECTIVE_PAIRS_WITHIN: Objective
OBJECTIVE_SERVED: Objective
OBJECTIVE_SUPPLIED: Objective
OBJECTIVE_UNSPECIFIED: Objective
STOP_REASON_DEADLINE: StopReason
STOP_REASON_FAILED: StopReason
STOP_REASON_GAP_REACHED: StopReason
STOP_REASON_NO_IMPROVEMENT: StopReason
STOP_REASON_PROVEN_OPTIMUM: StopReason
STOP_REASON_SHUTDOWN: StopReason
STOP_REASON_STOPPED: StopReason
STOP_REASON_TARGET_REACHED: StopReason
STOP_REASON_TIME_LIMIT: StopReason
STOP_REASON_UNSPECIFIED: StopReason
STOP_REASON_WORK_LIMIT: StopReason

class Baseline(_message.Message):
    __slots__ = ["area", "area_standard_error", "costs", "name", "removed_count", "shares"]
    AREA_FIELD_NUMBER: _ClassVar[int]
    AREA_STANDARD_ERROR_FIELD_NUMBER: _ClassVar[int]
    COSTS_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    REMOVED_COUNT_FIELD_NUMBER: _ClassVar[int]
    SHARES_FIELD_NUMBER: _ClassVar[int]
    area: float
    area_standard_error: float
    costs: _containers.RepeatedScalarFieldContainer[float]
    name: str
    removed_count: int
    shares: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, name: _Optional[str] = ..., area: _Optional[float] = ..., removed_count: _Optional[int] = ..., costs: _Optional[_Iterable[float]] = ..., shares: _Optional[_Iterable[float]] = ..., area_standard_error: _Optional[float] = ...) -> None: ...

class Comparison(_message.Message):
    __slots__ = ["after", "baselines", "before", "large_outbreak", "probability"]
    AFTER_FIELD_NUMBER: _ClassVar[int]
    BASELINES_FIELD_NUMBER: _ClassVar[int]
    BEFORE_FIELD_NUMBER: _ClassVar[int]
    LARGE_OUTBREAK_FIELD_NUMBER: _ClassVar[int]
    PROBABILITY_FIELD_NUMBER: _ClassVar[int]
    after: Outlook
    baselines: _containers.RepeatedCompositeFieldContainer[Outlook]
    before: Outlook
    large_outbreak: int
    probability: float
    def __init__(self, before: _Optional[_Union[Outlook, _Mapping]] = ..., after: _Optional[_Union[Outlook, _Mapping]] = ..., baselines: _Optional[_Iterable[_Union[Outlook, _Mapping]]] = ..., large_outbreak: _Optional[int] = ..., probability: _Optional[float] = ...) -> None: ...

class Curve(_message.Message):
    __slots__ = ["area", "area_standard_error", "connected_pairs", "costs", "figures", "initial", "initial_figure", "largest_components", "objective", "samples", "standard_errors", "whole", "whole_figure"]
    AREA_FIELD_NUMBER: _ClassVar[int]
    AREA_STANDARD_ERROR_FIELD_NUMBER: _ClassVar[int]
    CONNECTED_PAIRS_FIELD_NUMBER: _ClassVar[int]
    COSTS_FIELD_NUMBER: _ClassVar[int]
    FIGURES_FIELD_NUMBER: _ClassVar[int]
    INITIAL_FIELD_NUMBER: _ClassVar[int]
    INITIAL_FIGURE_FIELD_NUMBER: _ClassVar[int]
    LARGEST_COMPONENTS_FIELD_NUMBER: _ClassVar[int]
    OBJECTIVE_FIELD_NUMBER: _ClassVar[int]
    SAMPLES_FIELD_NUMBER: _ClassVar[int]
    STANDARD_ERRORS_FIELD_NUMBER: _ClassVar[int]
    WHOLE_FIELD_NUMBER: _ClassVar[int]
    WHOLE_FIGURE_FIELD_NUMBER: _ClassVar[int]
    area: float
    area_standard_error: float
    connected_pairs: _containers.RepeatedScalarFieldContainer[int]
    costs: _containers.RepeatedScalarFieldContainer[float]
    figures: _containers.RepeatedScalarFieldContainer[float]
    initial: int
    initial_figure: float
    largest_components: _containers.RepeatedScalarFieldContainer[int]
    objective: Objective
    samples: int
    standard_errors: _containers.RepeatedScalarFieldContainer[float]
    whole: int
    whole_figure: float
    def __init__(self, area: _Optional[float] = ..., largest_components: _Optional[_Iterable[int]] = ..., connected_pairs: _Optional[_Iterable[int]] = ..., costs: _Optional[_Iterable[float]] = ..., objective: _Optional[_Union[Objective, str]] = ..., initial: _Optional[int] = ..., whole: _Optional[int] = ..., figures: _Optional[_Iterable[float]] = ..., initial_figure: _Optional[float] = ..., whole_figure: _Optional[float] = ..., standard_errors: _Optional[_Iterable[float]] = ..., area_standard_error: _Optional[float] = ..., samples: _Optional[int] = ...) -> None: ...

class Cut(_message.Message):
    __slots__ = ["cut_off", "cut_off_nodes", "heaviest", "heaviest_weights", "members", "pieces", "stand_ins"]
    CUT_OFF_FIELD_NUMBER: _ClassVar[int]
    CUT_OFF_NODES_FIELD_NUMBER: _ClassVar[int]
    HEAVIEST_FIELD_NUMBER: _ClassVar[int]
    HEAVIEST_WEIGHTS_FIELD_NUMBER: _ClassVar[int]
    MEMBERS_FIELD_NUMBER: _ClassVar[int]
    PIECES_FIELD_NUMBER: _ClassVar[int]
    STAND_INS_FIELD_NUMBER: _ClassVar[int]
    cut_off: float
    cut_off_nodes: int
    heaviest: _graph_pb2.NodeList
    heaviest_weights: _containers.RepeatedScalarFieldContainer[float]
    members: _containers.RepeatedScalarFieldContainer[int]
    pieces: int
    stand_ins: _containers.RepeatedCompositeFieldContainer[StandIns]
    def __init__(self, members: _Optional[_Iterable[int]] = ..., cut_off: _Optional[float] = ..., cut_off_nodes: _Optional[int] = ..., pieces: _Optional[int] = ..., heaviest: _Optional[_Union[_graph_pb2.NodeList, _Mapping]] = ..., heaviest_weights: _Optional[_Iterable[float]] = ..., stand_ins: _Optional[_Iterable[_Union[StandIns, _Mapping]]] = ...) -> None: ...

class EdgeCosts(_message.Message):
    __slots__ = ["costs", "edges"]
    COSTS_FIELD_NUMBER: _ClassVar[int]
    EDGES_FIELD_NUMBER: _ClassVar[int]
    costs: _containers.RepeatedScalarFieldContainer[float]
    edges: _graph_pb2.EdgeList
    def __init__(self, edges: _Optional[_Union[_graph_pb2.EdgeList, _Mapping]] = ..., costs: _Optional[_Iterable[float]] = ...) -> None: ...

class EdgeRemoval(_message.Message):
    __slots__ = ["costs", "keep_parallel", "protected_edges", "starting_solutions"]
    COSTS_FIELD_NUMBER: _ClassVar[int]
    KEEP_PARALLEL_FIELD_NUMBER: _ClassVar[int]
    PROTECTED_EDGES_FIELD_NUMBER: _ClassVar[int]
    STARTING_SOLUTIONS_FIELD_NUMBER: _ClassVar[int]
    costs: EdgeCosts
    keep_parallel: bool
    protected_edges: _graph_pb2.EdgeList
    starting_solutions: _containers.RepeatedCompositeFieldContainer[_graph_pb2.EdgeList]
    def __init__(self, protected_edges: _Optional[_Union[_graph_pb2.EdgeList, _Mapping]] = ..., costs: _Optional[_Union[EdgeCosts, _Mapping]] = ..., starting_solutions: _Optional[_Iterable[_Union[_graph_pb2.EdgeList, _Mapping]]] = ..., keep_parallel: bool = ...) -> None: ...

class Estimate(_message.Message):
    __slots__ = ["mean", "samples", "standard_error"]
    MEAN_FIELD_NUMBER: _ClassVar[int]
    SAMPLES_FIELD_NUMBER: _ClassVar[int]
    STANDARD_ERROR_FIELD_NUMBER: _ClassVar[int]
    mean: float
    samples: int
    standard_error: float
    def __init__(self, mean: _Optional[float] = ..., standard_error: _Optional[float] = ..., samples: _Optional[int] = ...) -> None: ...

class Flow(_message.Message):
    __slots__ = ["capacities", "model", "nodes", "reactances", "supplies"]
    CAPACITIES_FIELD_NUMBER: _ClassVar[int]
    MODEL_FIELD_NUMBER: _ClassVar[int]
    NODES_FIELD_NUMBER: _ClassVar[int]
    REACTANCES_FIELD_NUMBER: _ClassVar[int]
    SUPPLIES_FIELD_NUMBER: _ClassVar[int]
    capacities: _containers.RepeatedScalarFieldContainer[float]
    model: FlowModel
    nodes: _graph_pb2.NodeList
    reactances: _containers.RepeatedScalarFieldContainer[float]
    supplies: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, model: _Optional[_Union[FlowModel, str]] = ..., nodes: _Optional[_Union[_graph_pb2.NodeList, _Mapping]] = ..., supplies: _Optional[_Iterable[float]] = ..., capacities: _Optional[_Iterable[float]] = ..., reactances: _Optional[_Iterable[float]] = ...) -> None: ...

class NodeCosts(_message.Message):
    __slots__ = ["costs", "nodes"]
    COSTS_FIELD_NUMBER: _ClassVar[int]
    NODES_FIELD_NUMBER: _ClassVar[int]
    costs: _containers.RepeatedScalarFieldContainer[float]
    nodes: _graph_pb2.NodeList
    def __init__(self, nodes: _Optional[_Union[_graph_pb2.NodeList, _Mapping]] = ..., costs: _Optional[_Iterable[float]] = ...) -> None: ...

class OperatorStatistics(_message.Message):
    __slots__ = ["calls", "gain", "improvements", "name", "work"]
    CALLS_FIELD_NUMBER: _ClassVar[int]
    GAIN_FIELD_NUMBER: _ClassVar[int]
    IMPROVEMENTS_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    WORK_FIELD_NUMBER: _ClassVar[int]
    calls: int
    gain: float
    improvements: int
    name: str
    work: int
    def __init__(self, name: _Optional[str] = ..., calls: _Optional[int] = ..., work: _Optional[int] = ..., improvements: _Optional[int] = ..., gain: _Optional[float] = ...) -> None: ...

class OrderGoal(_message.Message):
    __slots__ = ["until"]
    UNTIL_FIELD_NUMBER: _ClassVar[int]
    until: float
    def __init__(self, until: _Optional[float] = ...) -> None: ...

class Outlook(_message.Message):
    __slots__ = ["large_outbreak_chance", "name", "objective"]
    LARGE_OUTBREAK_CHANCE_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    OBJECTIVE_FIELD_NUMBER: _ClassVar[int]
    large_outbreak_chance: Estimate
    name: str
    objective: Estimate
    def __init__(self, name: _Optional[str] = ..., objective: _Optional[_Union[Estimate, _Mapping]] = ..., large_outbreak_chance: _Optional[_Union[Estimate, _Mapping]] = ...) -> None: ...

class PaperParameters(_message.Message):
    __slots__ = ["crossover_probability", "cut_node_swaps", "diversity_weight", "long_improvement_factor", "max_idle_swaps", "no_cut_nodes", "population_size"]
    CROSSOVER_PROBABILITY_FIELD_NUMBER: _ClassVar[int]
    CUT_NODE_SWAPS_FIELD_NUMBER: _ClassVar[int]
    DIVERSITY_WEIGHT_FIELD_NUMBER: _ClassVar[int]
    LONG_IMPROVEMENT_FACTOR_FIELD_NUMBER: _ClassVar[int]
    MAX_IDLE_SWAPS_FIELD_NUMBER: _ClassVar[int]
    NO_CUT_NODES_FIELD_NUMBER: _ClassVar[int]
    POPULATION_SIZE_FIELD_NUMBER: _ClassVar[int]
    crossover_probability: float
    cut_node_swaps: int
    diversity_weight: float
    long_improvement_factor: int
    max_idle_swaps: int
    no_cut_nodes: bool
    population_size: int
    def __init__(self, population_size: _Optional[int] = ..., crossover_probability: _Optional[float] = ..., diversity_weight: _Optional[float] = ..., max_idle_swaps: _Optional[int] = ..., cut_node_swaps: _Optional[int] = ..., no_cut_nodes: bool = ..., long_improvement_factor: _Optional[int] = ...) -> None: ...

class Progress(_message.Message):
    __slots__ = ["bound", "work"]
    BOUND_FIELD_NUMBER: _ClassVar[int]
    WORK_FIELD_NUMBER: _ClassVar[int]
    bound: float
    work: int
    def __init__(self, work: _Optional[int] = ..., bound: _Optional[float] = ...) -> None: ...

class Result(_message.Message):
    __slots__ = ["after", "algorithm", "alternatives", "baseline_objective", "baselines", "before", "comparison", "cuts", "first_population_objective", "graph", "impact_standard_errors", "impacts", "initial_objective", "model_version", "next_worst", "notes", "objective", "operators", "seed", "shedding", "solution", "stop_reason", "threads", "weighted_impacts", "weighted_initial_objective", "work"]
    AFTER_FIELD_NUMBER: _ClassVar[int]
    ALGORITHM_FIELD_NUMBER: _ClassVar[int]
    ALTERNATIVES_FIELD_NUMBER: _ClassVar[int]
    BASELINES_FIELD_NUMBER: _ClassVar[int]
    BASELINE_OBJECTIVE_FIELD_NUMBER: _ClassVar[int]
    BEFORE_FIELD_NUMBER: _ClassVar[int]
    COMPARISON_FIELD_NUMBER: _ClassVar[int]
    CUTS_FIELD_NUMBER: _ClassVar[int]
    FIRST_POPULATION_OBJECTIVE_FIELD_NUMBER: _ClassVar[int]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    IMPACTS_FIELD_NUMBER: _ClassVar[int]
    IMPACT_STANDARD_ERRORS_FIELD_NUMBER: _ClassVar[int]
    INITIAL_OBJECTIVE_FIELD_NUMBER: _ClassVar[int]
    MODEL_VERSION_FIELD_NUMBER: _ClassVar[int]
    NEXT_WORST_FIELD_NUMBER: _ClassVar[int]
    NOTES_FIELD_NUMBER: _ClassVar[int]
    OBJECTIVE_FIELD_NUMBER: _ClassVar[int]
    OPERATORS_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    SHEDDING_FIELD_NUMBER: _ClassVar[int]
    SOLUTION_FIELD_NUMBER: _ClassVar[int]
    STOP_REASON_FIELD_NUMBER: _ClassVar[int]
    THREADS_FIELD_NUMBER: _ClassVar[int]
    WEIGHTED_IMPACTS_FIELD_NUMBER: _ClassVar[int]
    WEIGHTED_INITIAL_OBJECTIVE_FIELD_NUMBER: _ClassVar[int]
    WORK_FIELD_NUMBER: _ClassVar[int]
    after: _graph_pb2.Connectivity
    algorithm: Algorithm
    alternatives: _containers.RepeatedCompositeFieldContainer[Solution]
    baseline_objective: float
    baselines: _containers.RepeatedCompositeFieldContainer[Baseline]
    before: _graph_pb2.Connectivity
    comparison: Comparison
    cuts: _containers.RepeatedCompositeFieldContainer[Cut]
    first_population_objective: int
    graph: _graph_pb2.GraphSummary
    impact_standard_errors: _containers.RepeatedScalarFieldContainer[float]
    impacts: _containers.RepeatedScalarFieldContainer[int]
    initial_objective: int
    model_version: int
    next_worst: _containers.RepeatedCompositeFieldContainer[Solution]
    notes: _containers.RepeatedScalarFieldContainer[str]
    objective: Objective
    operators: _containers.RepeatedCompositeFieldContainer[OperatorStatistics]
    seed: int
    shedding: Shedding
    solution: Solution
    stop_reason: StopReason
    threads: int
    weighted_impacts: _containers.RepeatedScalarFieldContainer[float]
    weighted_initial_objective: float
    work: int
    def __init__(self, solution: _Optional[_Union[Solution, _Mapping]] = ..., stop_reason: _Optional[_Union[StopReason, str]] = ..., impacts: _Optional[_Iterable[int]] = ..., initial_objective: _Optional[int] = ..., before: _Optional[_Union[_graph_pb2.Connectivity, _Mapping]] = ..., after: _Optional[_Union[_graph_pb2.Connectivity, _Mapping]] = ..., graph: _Optional[_Union[_graph_pb2.GraphSummary, _Mapping]] = ..., seed: _Optional[int] = ..., algorithm: _Optional[_Union[Algorithm, str]] = ..., model_version: _Optional[int] = ..., threads: _Optional[int] = ..., work: _Optional[int] = ..., notes: _Optional[_Iterable[str]] = ..., first_population_objective: _Optional[int] = ..., objective: _Optional[_Union[Objective, str]] = ..., operators: _Optional[_Iterable[_Union[OperatorStatistics, _Mapping]]] = ..., weighted_impacts: _Optional[_Iterable[float]] = ..., weighted_initial_objective: _Optional[float] = ..., baselines: _Optional[_Iterable[_Union[Baseline, _Mapping]]] = ..., comparison: _Optional[_Union[Comparison, _Mapping]] = ..., impact_standard_errors: _Optional[_Iterable[float]] = ..., cuts: _Optional[_Iterable[_Union[Cut, _Mapping]]] = ..., baseline_objective: _Optional[float] = ..., alternatives: _Optional[_Iterable[_Union[Solution, _Mapping]]] = ..., shedding: _Optional[_Union[Shedding, _Mapping]] = ..., next_worst: _Optional[_Iterable[_Union[Solution, _Mapping]]] = ...) -> None: ...

class Shedding(_message.Message):
    __slots__ = ["amounts", "capacities", "demand", "demands", "limiting", "model", "nodes", "shed", "shed_before"]
    AMOUNTS_FIELD_NUMBER: _ClassVar[int]
    CAPACITIES_FIELD_NUMBER: _ClassVar[int]
    DEMANDS_FIELD_NUMBER: _ClassVar[int]
    DEMAND_FIELD_NUMBER: _ClassVar[int]
    LIMITING_FIELD_NUMBER: _ClassVar[int]
    MODEL_FIELD_NUMBER: _ClassVar[int]
    NODES_FIELD_NUMBER: _ClassVar[int]
    SHED_BEFORE_FIELD_NUMBER: _ClassVar[int]
    SHED_FIELD_NUMBER: _ClassVar[int]
    amounts: _containers.RepeatedScalarFieldContainer[float]
    capacities: _containers.RepeatedScalarFieldContainer[float]
    demand: float
    demands: _containers.RepeatedScalarFieldContainer[float]
    limiting: _graph_pb2.EdgeList
    model: FlowModel
    nodes: _graph_pb2.NodeList
    shed: float
    shed_before: float
    def __init__(self, model: _Optional[_Union[FlowModel, str]] = ..., demand: _Optional[float] = ..., shed_before: _Optional[float] = ..., shed: _Optional[float] = ..., nodes: _Optional[_Union[_graph_pb2.NodeList, _Mapping]] = ..., amounts: _Optional[_Iterable[float]] = ..., demands: _Optional[_Iterable[float]] = ..., limiting: _Optional[_Union[_graph_pb2.EdgeList, _Mapping]] = ..., capacities: _Optional[_Iterable[float]] = ...) -> None: ...

class Solution(_message.Message):
    __slots__ = ["bound", "bounds_cost", "cost", "curve", "edges", "nodes", "objective", "samples", "standard_error", "weighted_objective"]
    BOUNDS_COST_FIELD_NUMBER: _ClassVar[int]
    BOUND_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    CURVE_FIELD_NUMBER: _ClassVar[int]
    EDGES_FIELD_NUMBER: _ClassVar[int]
    NODES_FIELD_NUMBER: _ClassVar[int]
    OBJECTIVE_FIELD_NUMBER: _ClassVar[int]
    SAMPLES_FIELD_NUMBER: _ClassVar[int]
    STANDARD_ERROR_FIELD_NUMBER: _ClassVar[int]
    WEIGHTED_OBJECTIVE_FIELD_NUMBER: _ClassVar[int]
    bound: float
    bounds_cost: bool
    cost: float
    curve: Curve
    edges: _graph_pb2.EdgeList
    nodes: _graph_pb2.NodeList
    objective: int
    samples: int
    standard_error: float
    weighted_objective: float
    def __init__(self, objective: _Optional[int] = ..., nodes: _Optional[_Union[_graph_pb2.NodeList, _Mapping]] = ..., cost: _Optional[float] = ..., edges: _Optional[_Union[_graph_pb2.EdgeList, _Mapping]] = ..., weighted_objective: _Optional[float] = ..., bound: _Optional[float] = ..., bounds_cost: bool = ..., curve: _Optional[_Union[Curve, _Mapping]] = ..., standard_error: _Optional[float] = ..., samples: _Optional[int] = ...) -> None: ...

class SolveRequest(_message.Message):
    __slots__ = ["algorithm", "already_removed", "already_removed_edges", "alternatives", "cost_budget", "costs", "distance", "edge_probabilities", "fewest_nodes_target", "fewest_nodes_target_percent", "fewest_nodes_weighted_target", "flow", "graph", "initialization", "k", "keep_parallel", "label", "model_version", "objective", "order", "paper", "probability", "protected_nodes", "prove", "remove_edges", "seed", "sources", "starting_solutions", "stop", "threads", "weights"]
    ALGORITHM_FIELD_NUMBER: _ClassVar[int]
    ALREADY_REMOVED_EDGES_FIELD_NUMBER: _ClassVar[int]
    ALREADY_REMOVED_FIELD_NUMBER: _ClassVar[int]
    ALTERNATIVES_FIELD_NUMBER: _ClassVar[int]
    COSTS_FIELD_NUMBER: _ClassVar[int]
    COST_BUDGET_FIELD_NUMBER: _ClassVar[int]
    DISTANCE_FIELD_NUMBER: _ClassVar[int]
    EDGE_PROBABILITIES_FIELD_NUMBER: _ClassVar[int]
    FEWEST_NODES_TARGET_FIELD_NUMBER: _ClassVar[int]
    FEWEST_NODES_TARGET_PERCENT_FIELD_NUMBER: _ClassVar[int]
    FEWEST_NODES_WEIGHTED_TARGET_FIELD_NUMBER: _ClassVar[int]
    FLOW_FIELD_NUMBER: _ClassVar[int]
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    INITIALIZATION_FIELD_NUMBER: _ClassVar[int]
    KEEP_PARALLEL_FIELD_NUMBER: _ClassVar[int]
    K_FIELD_NUMBER: _ClassVar[int]
    LABEL_FIELD_NUMBER: _ClassVar[int]
    MODEL_VERSION_FIELD_NUMBER: _ClassVar[int]
    OBJECTIVE_FIELD_NUMBER: _ClassVar[int]
    ORDER_FIELD_NUMBER: _ClassVar[int]
    PAPER_FIELD_NUMBER: _ClassVar[int]
    PROBABILITY_FIELD_NUMBER: _ClassVar[int]
    PROTECTED_NODES_FIELD_NUMBER: _ClassVar[int]
    PROVE_FIELD_NUMBER: _ClassVar[int]
    REMOVE_EDGES_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    SOURCES_FIELD_NUMBER: _ClassVar[int]
    STARTING_SOLUTIONS_FIELD_NUMBER: _ClassVar[int]
    STOP_FIELD_NUMBER: _ClassVar[int]
    THREADS_FIELD_NUMBER: _ClassVar[int]
    WEIGHTS_FIELD_NUMBER: _ClassVar[int]
    algorithm: Algorithm
    already_removed: _graph_pb2.NodeList
    already_removed_edges: _graph_pb2.EdgeList
    alternatives: int
    cost_budget: float
    costs: NodeCosts
    distance: int
    edge_probabilities: _containers.RepeatedScalarFieldContainer[float]
    fewest_nodes_target: int
    fewest_nodes_target_percent: float
    fewest_nodes_weighted_target: float
    flow: Flow
    graph: _graph_pb2.Graph
    initialization: Initialization
    k: int
    keep_parallel: bool
    label: str
    model_version: int
    objective: Objective
    order: OrderGoal
    paper: PaperParameters
    probability: float
    protected_nodes: _graph_pb2.NodeList
    prove: bool
    remove_edges: EdgeRemoval
    seed: int
    sources: _graph_pb2.NodeList
    starting_solutions: _containers.RepeatedCompositeFieldContainer[_graph_pb2.NodeList]
    stop: StopConditions
    threads: int
    weights: _graph_pb2.NodeWeights
    def __init__(self, graph: _Optional[_Union[_graph_pb2.Graph, _Mapping]] = ..., k: _Optional[int] = ..., cost_budget: _Optional[float] = ..., fewest_nodes_target: _Optional[int] = ..., fewest_nodes_weighted_target: _Optional[float] = ..., fewest_nodes_target_percent: _Optional[float] = ..., order: _Optional[_Union[OrderGoal, _Mapping]] = ..., stop: _Optional[_Union[StopConditions, _Mapping]] = ..., algorithm: _Optional[_Union[Algorithm, str]] = ..., initialization: _Optional[_Union[Initialization, str]] = ..., paper: _Optional[_Union[PaperParameters, _Mapping]] = ..., seed: _Optional[int] = ..., threads: _Optional[int] = ..., starting_solutions: _Optional[_Iterable[_Union[_graph_pb2.NodeList, _Mapping]]] = ..., model_version: _Optional[int] = ..., objective: _Optional[_Union[Objective, str]] = ..., protected_nodes: _Optional[_Union[_graph_pb2.NodeList, _Mapping]] = ..., already_removed: _Optional[_Union[_graph_pb2.NodeList, _Mapping]] = ..., costs: _Optional[_Union[NodeCosts, _Mapping]] = ..., weights: _Optional[_Union[_graph_pb2.NodeWeights, _Mapping]] = ..., sources: _Optional[_Union[_graph_pb2.NodeList, _Mapping]] = ..., remove_edges: _Optional[_Union[EdgeRemoval, _Mapping]] = ..., already_removed_edges: _Optional[_Union[_graph_pb2.EdgeList, _Mapping]] = ..., label: _Optional[str] = ..., prove: bool = ..., distance: _Optional[int] = ..., probability: _Optional[float] = ..., edge_probabilities: _Optional[_Iterable[float]] = ..., keep_parallel: bool = ..., alternatives: _Optional[int] = ..., flow: _Optional[_Union[Flow, _Mapping]] = ...) -> None: ...

class SolveResponse(_message.Message):
    __slots__ = ["api_revision", "elapsed", "progress", "result", "solution", "solve_id"]
    API_REVISION_FIELD_NUMBER: _ClassVar[int]
    ELAPSED_FIELD_NUMBER: _ClassVar[int]
    PROGRESS_FIELD_NUMBER: _ClassVar[int]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    SOLUTION_FIELD_NUMBER: _ClassVar[int]
    SOLVE_ID_FIELD_NUMBER: _ClassVar[int]
    api_revision: int
    elapsed: _duration_pb2.Duration
    progress: Progress
    result: Result
    solution: Solution
    solve_id: str
    def __init__(self, solve_id: _Optional[str] = ..., elapsed: _Optional[_Union[_duration_pb2.Duration, _Mapping]] = ..., solution: _Optional[_Union[Solution, _Mapping]] = ..., progress: _Optional[_Union[Progress, _Mapping]] = ..., result: _Optional[_Union[Result, _Mapping]] = ..., api_revision: _Optional[int] = ...) -> None: ...

class StandIns(_message.Message):
    __slots__ = ["edges", "nodes"]
    EDGES_FIELD_NUMBER: _ClassVar[int]
    NODES_FIELD_NUMBER: _ClassVar[int]
    edges: _graph_pb2.EdgeList
    nodes: _graph_pb2.NodeList
    def __init__(self, nodes: _Optional[_Union[_graph_pb2.NodeList, _Mapping]] = ..., edges: _Optional[_Union[_graph_pb2.EdgeList, _Mapping]] = ...) -> None: ...

class StopConditions(_message.Message):
    __slots__ = ["gap", "no_improvement_time", "target_objective", "target_percent", "time_limit", "weighted_target_objective", "work_limit"]
    GAP_FIELD_NUMBER: _ClassVar[int]
    NO_IMPROVEMENT_TIME_FIELD_NUMBER: _ClassVar[int]
    TARGET_OBJECTIVE_FIELD_NUMBER: _ClassVar[int]
    TARGET_PERCENT_FIELD_NUMBER: _ClassVar[int]
    TIME_LIMIT_FIELD_NUMBER: _ClassVar[int]
    WEIGHTED_TARGET_OBJECTIVE_FIELD_NUMBER: _ClassVar[int]
    WORK_LIMIT_FIELD_NUMBER: _ClassVar[int]
    gap: float
    no_improvement_time: _duration_pb2.Duration
    target_objective: int
    target_percent: float
    time_limit: _duration_pb2.Duration
    weighted_target_objective: float
    work_limit: int
    def __init__(self, time_limit: _Optional[_Union[_duration_pb2.Duration, _Mapping]] = ..., work_limit: _Optional[int] = ..., target_objective: _Optional[int] = ..., no_improvement_time: _Optional[_Union[_duration_pb2.Duration, _Mapping]] = ..., weighted_target_objective: _Optional[float] = ..., gap: _Optional[float] = ..., target_percent: _Optional[float] = ...) -> None: ...

class FlowModel(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class Objective(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class Algorithm(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class Initialization(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class StopReason(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []
