file(GLOB parts CONFIGURE_DEPENDS ttl/*.sv)
file(GLOB outlines CONFIGURE_DEPENDS board/ttl*.sv)
set(sheets vti_clock vti_sweep vti_dots vti_columns vti_memory vti_symbols)
list(TRANSFORM sheets REPLACE "(.+)" "${CMAKE_CURRENT_SOURCE_DIR}/vti/\\1.sv")
set(around ${CMAKE_CURRENT_SOURCE_DIR}/board/vti_timers.sv ${CMAKE_CURRENT_SOURCE_DIR}/vti/vti.sv)

file(GLOB scripts ${PROJECT_SOURCE_DIR}/scripts/vti_*.py)
set(places ${CMAKE_CURRENT_SOURCE_DIR}/vti_places.txt)
set(board ${CMAKE_CURRENT_BINARY_DIR}/vti.toml)
set(config ${CMAKE_CURRENT_BINARY_DIR}/vti_twin_nets.vlt)
add_custom_command(
  OUTPUT ${board} ${config} vti_twin_nets.inc
  COMMAND Python3::Interpreter -B ${PROJECT_SOURCE_DIR}/scripts/vti_board.py
          --into ${CMAKE_CURRENT_BINARY_DIR} --sheets ${sheets} ${around} --parts ${parts} ${outlines}
          --places ${places}
  DEPENDS ${scripts} ${parts} ${outlines} ${sheets} ${around} ${places}
  VERBATIM)
add_custom_target(vti_board DEPENDS ${board})

scope88_verilate(scope88_rtl TOPS vti_clock vti_sweep vti_dots vti_symbol_path vti_memory
                 SOURCES ${config} ${parts} ${sheets} ${CMAKE_CURRENT_SOURCE_DIR}/twin/vti_symbol_path.sv)
add_dependencies(scope88_rtl vti_board)
target_include_directories(scope88_rtl PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_BINARY_DIR}>)

set(SCOPE88_PARTS ${parts} PARENT_SCOPE)
set(SCOPE88_VTI_BOARD ${board} PARENT_SCOPE)
