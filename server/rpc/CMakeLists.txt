k2ga_library(k2ga_rpc PUBLIC k2ga_scheduling k2ga_proto absl::flat_hash_map
             PRIVATE k2ga_grpc ZLIB::ZLIB gRPC::grpc++_reflection ${PROMETHEUS_PULL} ${PROMETHEUS_CORE})
target_compile_options(k2ga_rpc PRIVATE -O1)
k2ga_program(k2ga-server k2ga_rpc)
