k2ga_library(k2ga_cli PUBLIC k2ga_app k2ga_client k2ga_dashboard absl::str_format)
target_compile_options(k2ga_cli PRIVATE -O0)
target_compile_definitions(k2ga_cli PUBLIC K2GA_VERSION="${PROJECT_VERSION}")
k2ga_program(k2ga k2ga_cli)
