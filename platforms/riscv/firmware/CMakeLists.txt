find_program(MBUSIM_RISCV_GCC riscv64-unknown-elf-gcc DOC "The cross compiler for the firmware")
if(MBUSIM_RISCV_GCC)
  execute_process(COMMAND ${MBUSIM_RISCV_GCC} -print-file-name=picolibc.specs
                  OUTPUT_VARIABLE specs OUTPUT_STRIP_TRAILING_WHITESPACE)
endif()
if(NOT IS_ABSOLUTE "${specs}")
  message(FATAL_ERROR "The firmware needs a RISC-V compiler with picolibc; on Debian, install "
                      "gcc-riscv64-unknown-elf picolibc-riscv64-unknown-elf.")
endif()

# build/firmware gets all that a user's own firmware needs, just as the installed folder does.
set(kit ${PROJECT_BINARY_DIR}/firmware)
set(kit_files ${kit}/mbusim_registers.h)
foreach(file include/mbusim.h include/mbusim_map.h runtime/mbusim.ld runtime/mbusim_start.S
             runtime/mbusim_libc.c)
  get_filename_component(name ${file} NAME)
  configure_file(${file} ${kit}/${name} COPYONLY)
  list(APPEND kit_files ${kit}/${name})
endforeach()

# It takes one file of the memory, not the library, so that linting the firmware builds no more.
mbusim_program(riscv_register_header SOURCES write_register_header.cpp
                                             ${PROJECT_SOURCE_DIR}/models/memory/src/controller/register_map.cpp)
target_include_directories(riscv_register_header PRIVATE ${PROJECT_SOURCE_DIR}/models/memory/include)
add_custom_command(OUTPUT ${kit}/mbusim_registers.h
                   COMMAND riscv_register_header ${kit}/mbusim_registers.h
                   DEPENDS riscv_register_header VERBATIM)
add_custom_target(riscv_firmware_kit DEPENDS ${kit_files})

# shipped_firmware(<name> <source or header>...) makes build/firmware/<name>.elf.
function(shipped_firmware name)
  set(sources ${ARGN})
  list(FILTER sources INCLUDE REGEX "\\.c$")
  add_custom_command(OUTPUT ${kit}/${name}.elf
    COMMAND ${MBUSIM_RISCV_GCC} -march=rv32im -misa-spec=2.2 -mabi=ilp32 -O2 -g -std=gnu11
            -Wall -Wextra -Wshadow -Wconversion $<$<BOOL:${MBUSIM_WERROR}>:-Werror>
            --specs=picolibc.specs --crt0=hosted -DPICOLIBC_INTEGER_PRINTF_SCANF
            -Wl,--defsym=__ram_size=16K -I${kit} -T${kit}/mbusim.ld
            ${kit}/mbusim_start.S ${kit}/mbusim_libc.c ${sources} -o ${kit}/${name}.elf
    DEPENDS ${kit_files} ${ARGN}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR} COMMAND_EXPAND_LISTS VERBATIM)
  add_custom_target(riscv_${name} DEPENDS ${kit}/${name}.elf)
  add_dependencies(riscv_${name} riscv_firmware_kit)
  add_dependencies(mbusim-riscv riscv_${name})
endfunction()

shipped_firmware(compute compute.c ecc_handler.c ecc_handler.h)
shipped_firmware(self_test self_test.c)

install(FILES ${kit_files} ${kit}/compute.elf ${kit}/self_test.elf
              compute.c ecc_handler.c ecc_handler.h self_test.c
        DESTINATION ${CMAKE_INSTALL_DATADIR}/mbusim/firmware COMPONENT riscv)
