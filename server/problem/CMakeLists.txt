k2ga_library(k2ga_problem PUBLIC k2ga_graph)
