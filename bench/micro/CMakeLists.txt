find_package(benchmark REQUIRED)
add_executable(micro_benchmark micro_benchmark.cc)
target_link_libraries(micro_benchmark PRIVATE k2ga_scheduling k2ga_formats k2ga_reference
                      benchmark::benchmark)
