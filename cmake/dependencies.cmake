find_package(Threads REQUIRED)
find_package(absl REQUIRED)
find_package(Boost REQUIRED COMPONENTS context)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(Protobuf REQUIRED)
find_package(gRPC REQUIRED)
find_package(pugixml REQUIRED)
find_package(spdlog REQUIRED)
find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(httplib REQUIRED IMPORTED_TARGET cpp-httplib)
find_library(PROMETHEUS_CORE prometheus-cpp-core REQUIRED)
find_library(PROMETHEUS_PULL prometheus-cpp-pull REQUIRED)

# LibTorch is found by hand. Its own CMake package wants the CUDA toolkit and brings in its bundled
# protobuf, whose headers must never meet the system's (pytorch/pytorch issue 14573). Only
# server/model and server/training see this target, and neither includes protobuf.
if(K2GA_TORCH_ROOT)
  set(only_there PATHS ${K2GA_TORCH_ROOT}/include ${K2GA_TORCH_ROOT}/lib NO_DEFAULT_PATH)
endif()
find_path(TORCH_INCLUDE ATen/ATen.h REQUIRED ${only_there})
find_library(TORCH_CPU torch_cpu REQUIRED ${only_there})
find_library(TORCH_C10 c10 REQUIRED ${only_there})
find_library(TORCH_CUDA torch_cuda ${only_there})
add_library(libtorch INTERFACE IMPORTED GLOBAL)
target_include_directories(libtorch INTERFACE ${TORCH_INCLUDE} ${TORCH_INCLUDE}/torch/csrc/api/include)
target_link_libraries(libtorch INTERFACE ${TORCH_CPU} ${TORCH_C10} ${CMAKE_DL_LIBS})
if(TORCH_CUDA)
  # Nothing refers to it by name: it registers its kernels when it is loaded.
  target_link_libraries(libtorch INTERFACE
                        "-Wl,--push-state,--no-as-needed,${TORCH_CUDA},--pop-state")
endif()
