mbusim_require(GTest "libgtest-dev and libgmock-dev")
mbusim_require(rapidcheck librapidcheck-dev)
include(GoogleTest)

# mbusim_tests(<name> LINK <target>... [NEEDS <target>...] [LABEL <label>])
# Builds <name>_tests from the current folder. Each test gets a process of its own, because SystemC
# elaborates only once. The label "tools" marks tests that spend their time in other programs.
function(mbusim_tests name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "LABEL" "LINK;NEEDS")
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  mbusim_program(${name}_tests SOURCES ${sources} LINK ${arg_LINK} test_harness)
  # Optimising the tests' own code costs more time than it saves.
  target_compile_options(${name}_tests PRIVATE -O0)
  if(arg_NEEDS)
    add_dependencies(${name}_tests ${arg_NEEDS})
  endif()
  if(NOT arg_LABEL)
    set(arg_LABEL unit)
  endif()
  gtest_discover_tests(${name}_tests TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES
                       DISCOVERY_TIMEOUT 60 PROPERTIES LABELS ${arg_LABEL} TIMEOUT 900)
  # ctest reads this after it has listed the tests. A test named DISABLED_... is a slow one.
  set(slow_switch ${CMAKE_CURRENT_BINARY_DIR}/${name}_slow.cmake)
  file(CONFIGURE OUTPUT ${slow_switch} @ONLY CONTENT [[
if(DEFINED ENV{MBUSIM_SLOW_TESTS} AND @name@_tests_TESTS)
  set_tests_properties(${@name@_tests_TESTS} PROPERTIES DISABLED FALSE TIMEOUT 86400)
endif()
]])
  set_property(DIRECTORY APPEND PROPERTY TEST_INCLUDE_FILES ${slow_switch})
endfunction()

mbusim_add_subdirectories()
