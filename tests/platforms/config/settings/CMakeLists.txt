mbusim_tests(settings LINK mbusim::config)
# The reference page is checked against the private table of keys.
target_include_directories(settings_tests PRIVATE ${PROJECT_SOURCE_DIR}/platforms/config/src)
