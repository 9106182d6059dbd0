k2ga_library(k2ga_training PUBLIC k2ga_search k2ga_model PRIVATE k2ga_formats libtorch absl::str_format)
target_compile_options(k2ga_training PRIVATE -O1)
k2ga_program(k2ga-train k2ga_training)
