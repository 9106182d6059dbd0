cmake_minimum_required(VERSION 3.25)
set(version_file ${CMAKE_CURRENT_SOURCE_DIR}/client/python/k2ga/_version.py)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${version_file})
file(STRINGS ${version_file} version REGEX "^__version__")
string(REGEX MATCH "[0-9.]+" version "${version}")
project(k2ga VERSION ${version} LANGUAGES C CXX)

option(K2GA_TESTS "Build the tests and micro-benchmarks" ON)
option(K2GA_TORCH "Build the LibTorch module and k2ga-train" ON)
option(K2GA_UNITY "Compile each folder as one file; off suits small edits better" ON)
option(K2GA_FUZZERS "Build the libFuzzer targets; needs Clang" OFF)
set(K2GA_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined or thread")
set(K2GA_TORCH_ROOT "" CACHE PATH "A LibTorch with include/ and lib/; by default the system's")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)
find_program(CMAKE_CXX_COMPILER_LAUNCHER ccache)
if(NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER "")
endif()

# Fused multiply-adds would make a seed's answer depend on the processor.
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers -ffp-contract=off
                    -fno-semantic-interposition)
# A new objective, or any other enumerator, must be handled wherever its kind is switched on.
add_compile_options(-Werror=switch)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # GCC 12 reports these in the standard library's own code.
  add_compile_options(-Wno-restrict -Wno-maybe-uninitialized)
endif()
if(K2GA_SANITIZE)
  add_compile_options(-fsanitize=${K2GA_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${K2GA_SANITIZE})
endif()
if(K2GA_FUZZERS)
  add_compile_options(-fsanitize=fuzzer-no-link -DFUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION)
endif()

include(GNUInstallDirs)
include(cmake/dependencies.cmake)

# Most of the compiler's time goes on library headers, so the files of a folder are compiled as one.
function(k2ga_compile_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${K2GA_UNITY} UNITY_BUILD_MODE GROUP)
  foreach(source ${ARGN})
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

# One static library from the .cc files of the calling folder and those below it, main.cc aside.
function(k2ga_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
  list(FILTER sources EXCLUDE REGEX "/main\\.cc$")
  add_library(${name} STATIC ${sources})
  k2ga_compile_by_folder(${name} ${sources})
  target_include_directories(${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_link_libraries(${name} ${ARGN})
endfunction()

# The program whose main.cc is in the calling folder.
function(k2ga_program name library)
  add_executable(${name} main.cc)
  target_link_libraries(${name} PRIVATE ${library} CLI11::CLI11 absl::time)
  # Flags are parsed once, and optimising CLI11 doubles the time it takes to compile.
  target_compile_options(${name} PRIVATE -O0)
endfunction()

foreach(folder
        proto common
        client/cpp client/formats client/app client/dashboard client/cli
        server/runtime server/graph server/problem server/search server/model
        server/scheduling server/rpc)
  add_subdirectory(${folder})
endforeach()

# The server looks for ../share/k2ga/model_store, in the build tree as in an installation.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/k2ga)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/model_store ${PROJECT_BINARY_DIR}/share/k2ga/model_store
     SYMBOLIC)
add_custom_target(programs DEPENDS k2ga k2ga-server)
if(K2GA_TORCH)
  add_subdirectory(server/torch)
  add_subdirectory(server/training)
  add_dependencies(programs k2ga_torch k2ga-train)
endif()

if(K2GA_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(bench/micro)
endif()
if(K2GA_FUZZERS)
  add_subdirectory(tests/fuzz)
endif()
include(cmake/packaging.cmake)
