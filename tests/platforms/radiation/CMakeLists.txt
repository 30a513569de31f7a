mbusim_tests(radiation LINK mbusim::config nlohmann_json::nlohmann_json NEEDS mbusim)
