mbusim_tests(settings LINK mbusim::config)
