find_package(benchmark REQUIRED)
find_package(ZLIB REQUIRED)
# Only the static zstd exports huff0.
find_library(HUFF_ZSTD_STATIC libzstd.a REQUIRED)
find_library(HUFF_BLOSC blosc REQUIRED)

add_executable(huff_bench baseline.cpp blosc.cpp codecs.cpp huff0.cpp main.cpp measure.cpp)
huff_join_by_folder(huff_bench)
target_compile_definitions(huff_bench PRIVATE HUFF_MANIFEST="${PROJECT_SOURCE_DIR}/corpus/manifest.tsv")
target_link_libraries(huff_bench PRIVATE huff_core benchmark::benchmark ZLIB::ZLIB ${HUFF_ZSTD_STATIC} ${HUFF_BLOSC} ${CMAKE_DL_LIBS})

if(HUFF_TESTS)
  # Times nothing of use, but runs every codec's round trip.
  add_test(NAME Benchmark.EveryCodecRoundTrips
           COMMAND huff_bench --benchmark_min_time=0.001 ${PROJECT_SOURCE_DIR}/corpus/samples)
  add_test(NAME Benchmark.AMissingBaselineIsNamed COMMAND huff_bench --baseline=missing.so .)
  set_tests_properties(Benchmark.AMissingBaselineIsNamed PROPERTIES PASS_REGULAR_EXPRESSION "huff_bench: .*missing.so")
  if(NOT HUFF_STATIC)
    # This build's own shared library stands in for an earlier release.
    add_dependencies(huff_bench huff)
    add_test(NAME Benchmark.ABaselineRoundTrips
             COMMAND huff_bench --baseline=$<TARGET_FILE:huff> --benchmark_filter=/baseline/
                     --benchmark_min_time=0.001 ${PROJECT_SOURCE_DIR}/corpus/samples)
    set_tests_properties(Benchmark.ABaselineRoundTrips PROPERTIES
                         PASS_REGULAR_EXPRESSION "call/decode/baseline/" FAIL_REGULAR_EXPRESSION "ERROR")
  endif()
endif()
