find_package(benchmark REQUIRED)
find_package(ZLIB REQUIRED)
# Only the static zstd exports huff0.
find_library(HUFF_ZSTD_STATIC libzstd.a REQUIRED)

add_executable(huff_bench codecs.cpp huff0.cpp main.cpp measure.cpp)
target_include_directories(huff_bench PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(huff_bench PRIVATE huff_core benchmark::benchmark ZLIB::ZLIB ${HUFF_ZSTD_STATIC})

if(HUFF_TESTS)
  # Times nothing of use, but runs every codec's round trip.
  add_test(NAME Benchmark.EveryCodecRoundTrips
           COMMAND huff_bench --benchmark_min_time=0.001 ${PROJECT_SOURCE_DIR}/corpus/samples)
endif()
