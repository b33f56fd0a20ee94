# deal.II's FunctionParser is the reference for the language; Highway lets a test choose the target.
target_link_libraries(test-expression PRIVATE slabwise_deal_ii hwy::hwy)

# deal.II's Assert macro breaks GoogleMock in the files after this one.
set_source_files_properties(expression/muparser_test.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
