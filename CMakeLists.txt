cmake_minimum_required(VERSION 3.22)
project(mbusim VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "SystemC/TLM-2.0 simulator of ECC-protected SRAM under multiple-bit upsets")

include(CMakeDependentOption)
include(GNUInstallDirs)

# The models need only SystemC and Boost's headers. A project that pulls mbusim in gets the other
# parts too if their libraries are there, and builds only those that it links.
include(cmake/Libraries.cmake)
if(PROJECT_IS_TOP_LEVEL OR NOT MBUSIM_MISSING_FOR_cli)
  set(with_cli ON)
else()
  set(with_cli OFF)
endif()
option(MBUSIM_BUILD_CLI "The mbusim command, with every part that it needs" ${with_cli})
cmake_dependent_option(MBUSIM_BUILD_CONFIG "Reading TOML configurations" OFF
                       "NOT MBUSIM_BUILD_CLI" ON)
cmake_dependent_option(MBUSIM_BUILD_TRAFFIC "Workloads, traces and the bus master" OFF
                       "NOT MBUSIM_BUILD_CONFIG" ON)
cmake_dependent_option(MBUSIM_BUILD_ANALYSIS "Coverage, lifetime and matrix search" OFF
                       "NOT MBUSIM_BUILD_CLI" ON)
cmake_dependent_option(MBUSIM_BUILD_RTL "Verilog generation" OFF "NOT MBUSIM_BUILD_CLI" ON)
cmake_dependent_option(MBUSIM_BUILD_RISCV "The RISC-V platform (links Unicorn, GPL-2)" OFF
                       MBUSIM_BUILD_CLI OFF)
cmake_dependent_option(MBUSIM_BUILD_TESTS "The tests and examples" OFF MBUSIM_BUILD_CLI OFF)
cmake_dependent_option(MBUSIM_BUILD_BENCHMARKS "The benchmarks" OFF MBUSIM_BUILD_CLI OFF)
option(MBUSIM_WERROR "Treat warnings as errors" OFF)
option(MBUSIM_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

# Stop, with the cure, if a part that was asked for cannot be built.
set(MBUSIM_BUILD_MODELS ON)
foreach(part cli config traffic analysis rtl models)
  string(TOUPPER ${part} option)
  if(MBUSIM_BUILD_${option} AND MBUSIM_MISSING_FOR_${part})
    list(JOIN MBUSIM_MISSING_FOR_${part} " " packages)
    message(FATAL_ERROR "mbusim::${part} lacks libraries. On Debian, install: ${packages}. "
                        "Elsewhere, add their folders to CMAKE_PREFIX_PATH.")
  endif()
endforeach()

mbusim_check_systemc_standard(${CMAKE_SOURCE_DIR})
if(NOT CMAKE_CXX_STANDARD)
  set(CMAKE_CXX_STANDARD ${MBUSIM_SYSTEMC_STANDARD})
endif()
set(CMAKE_CXX_STANDARD_REQUIRED ON)
# For pkg-config's users, who choose their own standard: SystemC then keeps to its own.
set(systemc_flags_17 -DSC_CPLUSPLUS=201703L)
set(systemc_flags_20 -DSC_CPLUSPLUS=202002L)
set(systemc_flags ${systemc_flags_${MBUSIM_SYSTEMC_STANDARD}})

include(cmake/Parts.cmake)

if(PROJECT_IS_TOP_LEVEL)
  set(on_demand "")
else()
  set(on_demand EXCLUDE_FROM_ALL)
endif()
add_subdirectory(support ${on_demand})
add_subdirectory(models ${on_demand})
if(MBUSIM_BUILD_TRAFFIC)
  add_subdirectory(traffic ${on_demand})
endif()
if(MBUSIM_BUILD_CONFIG)
  add_subdirectory(platforms ${on_demand})
endif()
if(MBUSIM_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(examples)
endif()
if(MBUSIM_BUILD_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
if(PROJECT_IS_TOP_LEVEL)
  include(cmake/Packaging.cmake)
endif()
