k2ga_library(k2ga_graph PUBLIC k2ga_runtime)
