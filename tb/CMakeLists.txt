find_package(Catch2 REQUIRED)
include(Catch)

# Each test case is a CTest process of its own, since SystemC elaborates only once.
function(scope88_tests target)
  add_executable(${target} support/harness.cpp ${ARGN})
  target_compile_options(${target} PRIVATE -O0 -Wall -Wextra $<$<BOOL:${SCOPE88_WERROR}>:-Werror>)
  target_compile_definitions(${target} PRIVATE SCOPE88_SOURCE="${PROJECT_SOURCE_DIR}"
                                               SCOPE88_BUILD="${PROJECT_BINARY_DIR}")
  target_precompile_headers(${target} PRIVATE support/harness.hpp <fmt/format.h> <nlohmann/json.hpp>)
  target_link_libraries(${target} PRIVATE Catch2::Catch2WithMain)
  catch_discover_tests(${target} PROPERTIES TIMEOUT 600 SKIP_REGULAR_EXPRESSION SKIPPED:)
endfunction()

# The file readers, the engine and their tests are built with ASan and UBSan.
set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
file(GLOB_RECURSE readers CONFIGURE_DEPENDS ../models/base/*.cpp ../models/media/*.cpp
     ../models/boards/*.cpp ../models/chips/parts/catalogue.cpp ../models/chips/parts/functions.cpp
     ../models/chips/parts/library.cpp)
foreach(name description h88_model machine_file poly88_model script setting_tables)
  list(APPEND readers ../sysc/machines/${name}.cpp)
endforeach()
add_library(scope88_sanitized STATIC ${readers})
target_precompile_headers(scope88_sanitized PRIVATE <fmt/format.h> <algorithm> <functional> <map>)
target_compile_options(scope88_sanitized PUBLIC ${sanitizers} -O0 -D_GLIBCXX_ASSERTIONS)
target_link_options(scope88_sanitized PUBLIC ${sanitizers})
target_link_libraries(scope88_sanitized PUBLIC scope88_models PkgConfig::Toml PkgConfig::Audio
                                               PkgConfig::Zip ZLIB::ZLIB
                                               nlohmann_json::nlohmann_json)

file(GLOB sources CONFIGURE_DEPENDS media/*.cpp machines/*.cpp boards/*.cpp)
scope88_tests(reader_tests ${sources})
target_link_libraries(reader_tests PRIVATE scope88_sanitized)

scope88_verilate(scope88_parts TOPS parts
                 SOURCES ${SCOPE88_PARTS} ${CMAKE_CURRENT_SOURCE_DIR}/rtl/parts.sv)
add_subdirectory(miswired)
add_subdirectory(benchmark)
add_subdirectory(testbenches)

file(GLOB sources CONFIGURE_DEPENDS
     rtl/*.cpp chips/*.cpp cards/*.cpp modules/*.cpp instruments/*.cpp checks/*.cpp repair/*.cpp cli/*.cpp)
scope88_tests(model_tests ${sources})
target_link_libraries(model_tests PRIVATE scope88_sysc scope88_parts PkgConfig::Toml PNG::PNG
                                          nlohmann_json::nlohmann_json PkgConfig::Audio)
add_dependencies(model_tests scope88 scope88_miswired manual_page)
set_property(DIRECTORY APPEND PROPERTY TEST_INCLUDE_FILES ${CMAKE_CURRENT_SOURCE_DIR}/order.cmake)
