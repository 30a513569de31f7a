mbusim_program(joined_memory SOURCES main.cpp LINK mbusim::models)
add_test(NAME examples.joined_memory COMMAND joined_memory)
