target_compile_definitions(test-input PRIVATE MANUAL="${PROJECT_SOURCE_DIR}/docs/parameters.md")
