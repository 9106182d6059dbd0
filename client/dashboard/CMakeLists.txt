k2ga_library(k2ga_dashboard PUBLIC k2ga_client PRIVATE k2ga_app PkgConfig::httplib)
target_compile_options(k2ga_dashboard PRIVATE -O0)

file(GLOB assets CONFIGURE_DEPENDS web/*)
foreach(example les_miserables.csv streets.graphml water.inp)
  list(APPEND assets ${PROJECT_SOURCE_DIR}/examples/${example})
endforeach()
add_custom_command(
  OUTPUT assets.cc
  COMMAND ${CMAKE_COMMAND} "-DFILES=${assets}" -DOUTPUT=assets.cc
          -P ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
  DEPENDS ${assets} ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
  VERBATIM)
target_sources(k2ga_dashboard PRIVATE assets.cc)
