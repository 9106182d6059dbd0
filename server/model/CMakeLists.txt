k2ga_library(k2ga_model PUBLIC k2ga_graph k2ga_common
             PRIVATE Eigen3::Eigen nlohmann_json::nlohmann_json OpenSSL::Crypto ${CMAKE_DL_LIBS})
target_compile_definitions(k2ga_model PRIVATE EIGEN_MPL2_ONLY)
