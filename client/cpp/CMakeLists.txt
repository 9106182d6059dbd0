k2ga_library(k2ga_client PUBLIC k2ga_proto absl::statusor PRIVATE k2ga_common k2ga_grpc)
target_compile_features(k2ga_client PUBLIC cxx_std_20)
target_compile_options(k2ga_client PRIVATE -O1)
