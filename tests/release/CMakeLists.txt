# What release 0.1.0 promised to keep. The files here stand for those that its users have, so a
# failure is mended in the product, never here. scripts/test-package also builds this folder alone,
# against the installed package.
cmake_minimum_required(VERSION 3.22)
project(release_guard LANGUAGES CXX)

set(parts base text codes faults status memory models analysis rtl workloads traffic config json
          process testbench reproduce synthesis report sweep command_line cli)
list(TRANSFORM parts PREPEND mbusim:: OUTPUT_VARIABLE targets)

if(PROJECT_IS_TOP_LEVEL)
  find_package(mbusim 0.1 REQUIRED COMPONENTS ${parts})
  find_package(GTest REQUIRED)
  find_program(installed_command mbusim REQUIRED)
  cmake_path(GET installed_command PARENT_PATH installed_programs)
  file(GLOB sources *.cpp ../harness/*.cpp)
  add_executable(release_tests ${sources})
  target_include_directories(release_tests PRIVATE ..)
  target_compile_definitions(release_tests PRIVATE MBUSIM_SOURCE_DIR="${PROJECT_SOURCE_DIR}/../.."
                             MBUSIM_BINARY_DIR="${installed_programs}")
  target_link_libraries(release_tests PRIVATE ${targets} GTest::gmock GTest::gtest)
  enable_testing()
  gtest_discover_tests(release_tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES)
else()
  mbusim_tests(release LINK ${targets} NEEDS mbusim)
endif()
# No other file's includes may make up for a name that a header has lost.
set_source_files_properties(headers.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_compile_definitions(release_tests PRIVATE RELEASED_EXAMPLES="${PROJECT_BINARY_DIR}")

function(released_example name source target)
  add_executable(released_${name} examples/${source})
  target_link_libraries(released_${name} PRIVATE ${target})
  target_compile_options(released_${name} PRIVATE -O0)
  # They use SC_HAS_PROCESS, which SystemC 3.0 deprecates.
  target_compile_definitions(released_${name} PRIVATE SC_ALLOW_DEPRECATED_IEEE_API)
  add_dependencies(release_tests released_${name})
endfunction()

released_example(platform platform/platform.cpp mbusim::models)
released_example(configured platform/configured.cpp mbusim::config)
released_example(own_controller own_controller/main.cpp mbusim::models)
released_example(clc_a_waveform clc_a_waveform/main.cpp mbusim::models)
released_example(own_code own_code/main.cpp mbusim::cli)
