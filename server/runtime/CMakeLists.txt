k2ga_library(k2ga_runtime PUBLIC Threads::Threads
             PRIVATE spdlog::spdlog nlohmann_json::nlohmann_json)
set_source_files_properties(log.cc PROPERTIES COMPILE_OPTIONS -O0) # Slow to optimise, and seldom run.
