mbusim_benchmark(search LINK nlohmann_json::nlohmann_json)
