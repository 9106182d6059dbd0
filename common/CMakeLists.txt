k2ga_library(k2ga_common PUBLIC absl::statusor absl::strings)
