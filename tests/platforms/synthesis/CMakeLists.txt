mbusim_tests(synthesis LINK mbusim::synthesis mbusim::process mbusim::text nlohmann_json::nlohmann_json NEEDS mbusim own_code LABEL tools)
