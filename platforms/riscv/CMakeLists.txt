find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(MBUSIM_UNICORN QUIET IMPORTED_TARGET unicorn>=2)
endif()
if(NOT MBUSIM_UNICORN_FOUND)
  message(FATAL_ERROR "mbusim-riscv needs Unicorn 2; on Debian, install libunicorn-dev pkg-config.")
endif()

# Reading firmware needs no Unicorn, so tests and fuzzers can link it.
file(GLOB image_sources CONFIGURE_DEPENDS src/image/*.cpp)
add_library(riscv_image STATIC ${image_sources})
target_include_directories(riscv_image PUBLIC src firmware/include)
target_link_libraries(riscv_image PUBLIC mbusim::config fmt::fmt)
mbusim_compile_options(riscv_image)

# Unicorn is under the GPL, version 2, so no library and no other program links it.
file(GLOB sources CONFIGURE_DEPENDS src/*.cpp src/core/*.cpp src/platform/*.cpp src/commands/*.cpp)
mbusim_program(mbusim-riscv SOURCES ${sources}
               LINK riscv_image mbusim::command_line mbusim::testbench mbusim::process fmt::fmt
                    PkgConfig::MBUSIM_UNICORN)
set_target_properties(mbusim-riscv PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
install(TARGETS mbusim-riscv COMPONENT riscv)

add_subdirectory(firmware)
