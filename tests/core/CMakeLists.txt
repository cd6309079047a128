subsume_unit_tests(core subsume_core)
