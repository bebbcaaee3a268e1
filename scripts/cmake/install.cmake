# What `cmake --install` and CPack take.
include(CMakePackageConfigHelpers)

set(page ${PROJECT_BINARY_DIR}/scope88.1.gz)
add_custom_command(
  OUTPUT ${page}
  COMMAND Python3::Interpreter ${PROJECT_SOURCE_DIR}/scripts/manual_page.py $<TARGET_FILE:scope88> ${page}
  DEPENDS scope88 ${PROJECT_SOURCE_DIR}/scripts/manual_page.py
  VERBATIM)
add_custom_target(manual_page ALL DEPENDS ${page})

install(TARGETS scope88)
install(FILES ${page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES scripts/completion.bash RENAME scope88
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(DIRECTORY waves rtl DESTINATION ${CMAKE_INSTALL_DATADIR}/scope88 PATTERN CMakeLists.txt EXCLUDE)
install(FILES README.md LICENSE TYPE DOC)
install(DIRECTORY docs TYPE DOC)

install(TARGETS scope88_models scope88_sysc scope88_rtl scope88_verilated EXPORT libraries)
# Boards are offered as files, so the engine and its parts stay private.
set(private "models/(firmware|machines|boards|chips/parts|media/toml_file)" "sysc/(cli|checks/(changes|factory|machine|timing))"
            "sysc/cards/(board_|card_|cpu/(cpu_chips|cpu_wiring|rehearsal)|serial/minicard)"
            "sysc/cards/vti/(twin_|vti_(body|chips|circuit|loader|twin|wiring))"
            "sysc/cards/user/" "sysc/machines/(edits|model|pacemaker|rails|stalled_video|user_cards)"
            "sysc/repair/(diagnosis/([^s]|strays|suspects)|released/bridge)"
            "sysc/checks/report/(board_|net_probes|oscilloscope|page)"
            "models/media/(cache|hex_records|kicad_file|page|tool[.])"
            "capture/(collector|csv_cells|csv_heading|csv_times)")
foreach(pattern IN LISTS private)
  list(APPEND exclusions REGEX ${pattern} EXCLUDE)
endforeach()
install(DIRECTORY models sysc ${SCOPE88_FORWARDING}/sysc DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/scope88
        FILES_MATCHING PATTERN *.hpp ${exclusions})
set(config ${CMAKE_INSTALL_LIBDIR}/cmake/scope88)
install(EXPORT libraries NAMESPACE scope88:: FILE scope88Targets.cmake DESTINATION ${config})
write_basic_package_version_file(scope88ConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES scripts/cmake/scope88Config.cmake ${PROJECT_BINARY_DIR}/scope88ConfigVersion.cmake
        DESTINATION ${config})

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The scope88 project")
set(CPACK_PACKAGE_DESCRIPTION "Checks a board against its manuals, records waveforms and reads tapes.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS gtkwave)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libsystemc-dev, libfmt-dev, libtomlplusplus-dev, nlohmann-json3-dev, libpng-dev, libsndfile1-dev, libsoxr-dev, libzip-dev")
include(CPack)
