mbusim_tests(run LINK mbusim::command_line NEEDS mbusim own_controller)
