k2ga_library(k2ga_training PUBLIC k2ga_search k2ga_model k2ga_gat
             PRIVATE k2ga_formats libtorch absl::str_format)
target_compile_options(k2ga_training PRIVATE -O1)
target_compile_definitions(k2ga_training PUBLIC K2GA_VERSION="${PROJECT_VERSION}")
k2ga_program(k2ga-train k2ga_training)
