find_package(GTest REQUIRED)
include(GoogleTest)
add_subdirectory(support)
add_custom_target(unit_tests)

# One program from the tests in a folder and those below it.
function(k2ga_test folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*_test.cc)
  add_executable(${folder}_test ${sources})
  k2ga_compile_by_folder(${folder}_test ${sources})
  target_link_libraries(${folder}_test PRIVATE k2ga_reference GTest::gtest_main ${ARGN})
  target_compile_options(${folder}_test PRIVATE -O0)
  gtest_discover_tests(${folder}_test DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                       PROPERTIES TIMEOUT 300)
  add_dependencies(unit_tests ${folder}_test)
endfunction()

k2ga_test(graph)
k2ga_test(search k2ga_search)
k2ga_test(scheduling k2ga_scheduling)
k2ga_test(model k2ga_model)
if(K2GA_TORCH)
  k2ga_test(torch k2ga_training libtorch)
endif()
k2ga_test(formats k2ga_formats ZLIB::ZLIB)

add_executable(print_features end_to_end/print_features.cc)
target_link_libraries(print_features PRIVATE k2ga_model)
