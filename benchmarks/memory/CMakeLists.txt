mbusim_benchmark(memory LINK mbusim::config)
target_compile_definitions(memory_benchmark PRIVATE MBUSIM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
