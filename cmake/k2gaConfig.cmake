include(CMakeFindDependencyMacro)
enable_language(C) # gRPC's package needs it.
find_dependency(Threads)
find_dependency(absl)
find_dependency(Protobuf)
find_dependency(gRPC)
include(${CMAKE_CURRENT_LIST_DIR}/k2gaTargets.cmake)
