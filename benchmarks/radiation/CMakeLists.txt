mbusim_benchmark(radiation LINK mbusim::faults)
