k2ga_library(k2ga_model PUBLIC k2ga_graph k2ga_common
             PRIVATE libtorch nlohmann_json::nlohmann_json OpenSSL::Crypto)
target_compile_options(k2ga_model PRIVATE -O2)
if(K2GA_FUZZERS)
  target_compile_options(k2ga_model PRIVATE -include ${PROJECT_SOURCE_DIR}/scripts/clang_prelude.h)
endif()
