mbusim_tests(config_commands LINK mbusim::cli mbusim::sweep NEEDS mbusim)
