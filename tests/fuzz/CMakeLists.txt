add_custom_target(fuzzers)

function(k2ga_fuzzer name source library)
  add_executable(fuzz_${name} ${source})
  target_link_libraries(fuzz_${name} PRIVATE ${library})
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  add_dependencies(fuzzers fuzz_${name})
endfunction()

# "detect" gives no format, and so covers unpacking, workbooks, decoding and detection too. CSV and TSV share the edge
# list's reader, and GEXF shares GraphML's.
foreach(format detect edgelist adjlist matrix dimacs metis mtx pajek gml graphml json dot sif
               matpower epanet tntp nodes)
  k2ga_fuzzer(${format} reader_fuzzer.cc k2ga_formats)
  target_compile_definitions(fuzz_${format} PRIVATE K2GA_FUZZ_FORMAT="${format}")
endforeach()
k2ga_fuzzer(request request/request_fuzzer.cc "k2ga_rpc;gRPC::grpc++")
