mbusim_tests(process LINK mbusim::process)
