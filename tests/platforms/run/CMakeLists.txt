mbusim_tests(run LINK mbusim::command_line mbusim::testbench NEEDS mbusim own_controller)
