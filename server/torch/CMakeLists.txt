# Training and its tests link this. The server loads it as a module.
k2ga_library(k2ga_gat PUBLIC k2ga_graph absl::statusor PRIVATE libtorch)
target_compile_options(k2ga_gat PRIVATE -O2)

add_library(k2ga_torch MODULE $<TARGET_OBJECTS:k2ga_gat>)
target_link_libraries(k2ga_torch PRIVATE k2ga_graph libtorch)
set_target_properties(k2ga_torch PROPERTIES LINKER_LANGUAGE CXX
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/k2ga)
