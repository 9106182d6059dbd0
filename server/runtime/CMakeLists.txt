k2ga_library(k2ga_runtime PUBLIC Threads::Threads
             PRIVATE spdlog::spdlog nlohmann_json::nlohmann_json)
