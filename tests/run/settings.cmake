set_source_files_properties(run/format_parallel_test.cc PROPERTIES
                            COMPILE_DEFINITIONS SLABWISE_TEST_DATA="${CMAKE_CURRENT_LIST_DIR}/data")

# end_to_end/test_failures.py starts this program.
add_executable(failing-ranks run/programs/failing_ranks.cc)
set_target_properties(failing-ranks PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
target_include_directories(failing-ranks PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(failing-ranks PRIVATE Slabwise::slabwise)
