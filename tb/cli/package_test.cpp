#include "tb/support/screenshot.hpp"

namespace scope88::test {
namespace {

std::string shell_output(const std::string& script) {
  const Result result =
      run_tool({"bash", "-ec", script, "bash", scratch(""), SCOPE88_BUILD, SCOPE88_SOURCE});
  CAPTURE(script, result.out, result.err);
  REQUIRE(result.status == 0);
  return result.out;
}

}  // namespace

TEST_CASE("The Debian package has a program that verifies with nothing beside it") {
  shell_output(
      R"(cd "$1"; cpack --config "$2/CPackConfig.cmake" -B deb; dpkg-deb -x deb/scope88_*.deb root)");
  CHECK_THAT(shell_output(R"(dpkg-deb -f "$1"/deb/*.deb Depends)"), Catch::Contains("libsystemc"));
  CHECK_THAT(shell_output(R"(cd "$1"; SCOPE88_REFERENCE=none root/usr/bin/scope88 verify)"),
             Catch::EndsWith(" 0 failed\n"));
  CHECK(std::filesystem::exists(scratch("root/usr/share/scope88/waves/filters/cycle.txt")));
  CHECK_THAT(shell_output(R"(zcat "$1/root/usr/share/man/man1/scope88.1.gz")"),
             Catch::Contains("tape convert") && Catch::Contains(R"(\-\-until\-text TEXT)"));
  CHECK(
      shell_output(
          R"(PATH=$1/root/usr/bin:$PATH; source "$1/root/usr/share/bash-completion/completions/scope88"
      for line in "ver" "tape c" "run --unt" "verify ph" "view ack" "run --machine vti" "clip vti.sync"; do
        read -ra COMP_WORDS <<<"scope88 $line"; COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _scope88 || true
        echo -n "${COMPREPLY[*]};"
      done)") == "verify;convert;--until-text;phantom;acknowledge;vti-1977;vti.sync_n;");
}

TEST_CASE("An outside project finds the installed libraries and adds a card") {
  CHECK(shell_output(R"(cd "$1"; { cmake --install "$2" --prefix usr
      cmake -G Ninja -S "$3/docs/example" -B example -DCMAKE_PREFIX_PATH="$1/usr"; ninja -C example; } >&2
      example/lamp_card; example/lamp_module | grep lamps)") ==
        "The lamps show 5a\nThe lamps show 5a\n");
}

TEST_CASE("The first release's example builds unchanged against the installed libraries") {
  CHECK(shell_output(R"(cd "$1"; { cmake --install "$2" --prefix usr
      cmake -G Ninja -S "$3/tb/released/1d0fde5/example" -B example -DCMAKE_PREFIX_PATH="$1/usr"
      ninja -C example; } >&2
      example/lamp_card)") == "The lamps show 5a\n");
}

// Two of them needed generated headers that were not installed, so no program could use them.
TEST_CASE("Every header of the first release is installed at its old path") {
  shell_output(R"(cd "$1"; cmake --install "$2" --prefix usr
      grep -Ev 'verilated_sheet|vti_board' "$3/tb/released/1d0fde5/headers.txt" >headers
      sed 's/.*/#include "&"/' headers >all.cpp
      (cd usr/include/scope88; xargs ls <"$1/headers")
      c++ -std=c++17 -fsyntax-only -DSC_INCLUDE_DYNAMIC_PROCESSES -Iusr/include/scope88 all.cpp)");
}

TEST_CASE("The README's pictures are what the program draws") {
  shell_output(R"(SCOPE88=$2/scope88 "$3/scripts/pictures" "$1")");
  for (const std::string name : {"screen.png", "clip.png"}) {
    CHECK(
        (read_png(scratch(name)).pixels == read_png(source_path("docs/pictures/" + name)).pixels));
  }
  for (const std::string name : {"acknowledge.svg", "overlay.svg"}) {
    CHECK((contents_of(scratch(name)) == contents_of(source_path("docs/pictures/" + name))));
  }
}

}  // namespace scope88::test
