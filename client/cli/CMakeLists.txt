k2ga_library(k2ga_cli PUBLIC k2ga_app k2ga_client k2ga_dashboard absl::str_format)
target_compile_options(k2ga_cli PRIVATE -O0)
k2ga_program(k2ga k2ga_cli)
