# Highway lets a test choose the instruction set.
target_link_libraries(test-matrix_free PRIVATE hwy::hwy)
