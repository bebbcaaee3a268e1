file(GLOB embedded RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS
     firmware/*.hex firmware/*.sym firmware/font.txt machines/*.toml boards/*.toml chips/parts/*.toml media/verilog_shim.txt
     media/page/* ../waves/*.gtkw ../waves/filters/*.txt)
list(JOIN embedded "," embedded_list)
add_custom_command(
  OUTPUT embedded.cpp
  COMMAND ${CMAKE_COMMAND} -DROOT=${CMAKE_CURRENT_SOURCE_DIR} -DFILES=${embedded_list},boards/vti.toml=${SCOPE88_VTI_BOARD}
          -DOUTPUT=embedded.cpp -P ${PROJECT_SOURCE_DIR}/scripts/cmake/embed.cmake
  DEPENDS ${embedded} vti_board ${SCOPE88_VTI_BOARD} ${PROJECT_SOURCE_DIR}/scripts/cmake/embed.cmake
  VERBATIM)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS base/*.cpp boards/*.cpp chips/*.cpp media/*.cpp)
add_library(scope88_models STATIC ${sources})
scope88_own_code(scope88_models)
target_precompile_headers(scope88_models PRIVATE <fmt/format.h> <algorithm> <chrono> <functional> <map>
                                                 <memory> <optional> <vector>)
# A vector load of two words that have just been stored one by one stalls, and every event does that.
target_compile_options(scope88_models PRIVATE -fno-tree-vectorize -fno-tree-slp-vectorize)
target_sources(scope88_models PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp)
target_link_libraries(scope88_models PUBLIC fmt::fmt Threads::Threads
                      PRIVATE PNG::PNG ZLIB::ZLIB PkgConfig::Audio PkgConfig::Zip
                              PkgConfig::Toml nlohmann_json::nlohmann_json)
