file(GLOB protos CONFIGURE_DEPENDS k2ga/v1/*.proto)
set(out ${CMAKE_CURRENT_BINARY_DIR})
set(messages ${out}/k2ga/v1/graph.pb.cc ${out}/k2ga/v1/solve.pb.cc ${out}/k2ga/v1/service.pb.cc)
set(stubs ${out}/k2ga/v1/service.grpc.pb.cc)
add_custom_command(
  OUTPUT ${messages} ${stubs}
  COMMAND protobuf::protoc -I ${CMAKE_CURRENT_SOURCE_DIR} --cpp_out=${out} --grpc_out=${out}
          --plugin=protoc-gen-grpc=$<TARGET_FILE:gRPC::grpc_cpp_plugin> ${protos}
  DEPENDS ${protos})

add_library(k2ga_proto STATIC ${messages})
target_include_directories(k2ga_proto SYSTEM PUBLIC $<BUILD_INTERFACE:${out}>)
target_link_libraries(k2ga_proto PUBLIC protobuf::libprotobuf)
target_compile_options(k2ga_proto PRIVATE -O1)

add_library(k2ga_grpc STATIC ${stubs})
target_link_libraries(k2ga_grpc PUBLIC k2ga_proto gRPC::grpc++)
target_compile_options(k2ga_grpc PRIVATE -O0)
