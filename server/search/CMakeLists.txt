k2ga_library(k2ga_search PUBLIC k2ga_problem absl::statusor absl::strings PRIVATE absl::str_format absl::flat_hash_map absl::flat_hash_set clp)
