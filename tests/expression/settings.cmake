# deal.II's FunctionParser is the reference for the language; Highway lets a test choose the target.
target_link_libraries(test-expression PRIVATE slabwise_deal_ii hwy::hwy)
