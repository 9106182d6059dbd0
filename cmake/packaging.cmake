include(CMakePackageConfigHelpers)

install(TARGETS k2ga k2ga-server COMPONENT runtime)
install(DIRECTORY model_store DESTINATION share/k2ga COMPONENT runtime)
install(CODE "execute_process(COMMAND_ERROR_IS_FATAL ANY
  COMMAND \"${PROJECT_SOURCE_DIR}/scripts/collect_notices.sh\"
          \"\$ENV{DESTDIR}\${CMAKE_INSTALL_PREFIX}/share/k2ga/notices\"
          \"$<TARGET_FILE:k2ga>\" \"$<TARGET_FILE:k2ga-server>\")" COMPONENT runtime)
if(SKBUILD)
  foreach(name k2ga k2ga-server)
    install(PROGRAMS client/python/launcher.py DESTINATION ${SKBUILD_SCRIPTS_DIR} RENAME ${name}
            COMPONENT runtime)
  endforeach()
endif()
if(K2GA_TORCH)
  install(TARGETS k2ga-train COMPONENT torch)
  # Where server/model/device.cc looks for it.
  install(TARGETS k2ga_torch DESTINATION lib/k2ga COMPONENT torch)
endif()

# The client library, for find_package(k2ga) and k2ga::client.
set(headers ${CMAKE_INSTALL_INCLUDEDIR}/k2ga)
set(package ${CMAKE_INSTALL_LIBDIR}/cmake/k2ga)
foreach(part client common proto grpc)
  set_target_properties(k2ga_${part} PROPERTIES EXPORT_NAME ${part})
  install(TARGETS k2ga_${part} EXPORT k2ga COMPONENT development
          INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
endforeach()
install(FILES client/cpp/client.h client/cpp/local_server.h DESTINATION ${headers}
        COMPONENT development)
install(DIRECTORY ${PROJECT_BINARY_DIR}/proto/k2ga/v1 DESTINATION ${headers}
        COMPONENT development FILES_MATCHING PATTERN "*.h")
install(DIRECTORY proto/k2ga DESTINATION share/k2ga/proto COMPONENT development)
install(EXPORT k2ga NAMESPACE k2ga:: FILE k2gaTargets.cmake DESTINATION ${package}
        COMPONENT development)
write_basic_package_version_file(k2gaConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/k2gaConfig.cmake ${PROJECT_BINARY_DIR}/k2gaConfigVersion.cmake
        DESTINATION ${package} COMPONENT development)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The k2ga developers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Finds the nodes whose removal fragments a network most")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_STRIP_FILES ON)

# Two packages: k2ga, and k2ga-torch for the GPU and for training.
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_COMPONENT_RUNTIME_GROUP main)
set(CPACK_COMPONENT_DEVELOPMENT_GROUP main)
set(CPACK_DEBIAN_MAIN_PACKAGE_NAME k2ga)
set(CPACK_DEBIAN_MAIN_DESCRIPTION "A gRPC server, its command line, and a C++ client library.")
set(CPACK_DEBIAN_MAIN_PACKAGE_SUGGESTS
    "k2ga-torch, libgrpc++-dev, libprotobuf-dev, protobuf-compiler-grpc")
set(CPACK_DEBIAN_TORCH_DESCRIPTION "The server's LibTorch engine, and k2ga-train.")
# Without OpenBLAS, Debian's LibTorch falls back on the slow reference BLAS.
set(CPACK_DEBIAN_TORCH_PACKAGE_DEPENDS
    "k2ga (= ${PROJECT_VERSION}), libopenblas0-serial | libopenblas0")
include(CPack)
