k2ga_library(k2ga_model PUBLIC k2ga_graph k2ga_common
             PRIVATE Eigen3::Eigen nlohmann_json::nlohmann_json OpenSSL::Crypto ${CMAKE_DL_LIBS})
target_compile_definitions(k2ga_model PRIVATE EIGEN_MPL2_ONLY)
# The rest reads JSON, which is slow to optimise and seldom runs.
target_compile_options(k2ga_model PRIVATE -O1)
file(GLOB sketch_sources sketch/*.cc)
set_source_files_properties(features.cc ${sketch_sources} PROPERTIES
                            COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)
set_source_files_properties(builtin/builtin_engine.cc PROPERTIES
                            COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
