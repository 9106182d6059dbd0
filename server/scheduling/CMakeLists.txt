k2ga_library(k2ga_scheduling PUBLIC k2ga_search k2ga_model absl::str_format PRIVATE Boost::context)
