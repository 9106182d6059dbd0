k2ga_library(k2ga_rpc PUBLIC k2ga_scheduling k2ga_proto absl::flat_hash_map
             PRIVATE k2ga_grpc ZLIB::ZLIB gRPC::grpc++_reflection ${PROMETHEUS_PULL} ${PROMETHEUS_CORE})
target_compile_options(k2ga_rpc PRIVATE -O1)
target_compile_definitions(k2ga_rpc PUBLIC K2GA_VERSION="${PROJECT_VERSION}")
k2ga_program(k2ga-server k2ga_rpc)
