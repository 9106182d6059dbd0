k2ga_library(k2ga_app PUBLIC k2ga_formats k2ga_proto nlohmann_json::nlohmann_json absl::time)
target_compile_options(k2ga_app PRIVATE -O1)
