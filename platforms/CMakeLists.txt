mbusim_part(config COLD PUBLIC mbusim::memory mbusim::traffic
            PRIVATE tomlplusplus::tomlplusplus $<BUILD_INTERFACE:nlohmann_json::nlohmann_json> fmt::fmt)
if(NOT MBUSIM_BUILD_CLI)
  return()
endif()

mbusim_part(testbench COLD PUBLIC mbusim::config mbusim::analysis mbusim::json
            PRIVATE mbusim::process fmt::fmt)

mbusim_part(sweep/report PUBLIC mbusim::json)
include(${PROJECT_SOURCE_DIR}/cmake/ReportAssets.cmake)

mbusim_part(sweep COLD PUBLIC mbusim::testbench mbusim::report
            PRIVATE mbusim::process fmt::fmt $<BUILD_INTERFACE:xxHash::headers>)

mbusim_part(cli/command_line COLD PUBLIC mbusim::config mbusim::json
            PRIVATE Boost::program_options fmt::fmt)
mbusim_part(cli COLD PUBLIC mbusim::codes mbusim::config
            PRIVATE mbusim::command_line mbusim::sweep mbusim::reproduce mbusim::synthesis fmt::fmt)

mbusim_program(mbusim SOURCES cli/main.cpp LINK mbusim::cli)
set_target_properties(mbusim PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
# Symbols are bound once, rather than again in each process of a sweep.
target_link_options(mbusim PRIVATE LINKER:-z,now)

if(MBUSIM_BUILD_RISCV)
  add_subdirectory(riscv)
endif()
