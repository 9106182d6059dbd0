k2ga_library(k2ga_app PUBLIC k2ga_formats k2ga_client nlohmann_json::nlohmann_json absl::str_format
             absl::time)
target_compile_options(k2ga_app PRIVATE -O1)
