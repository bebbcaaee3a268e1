// Whatever goes wrong, the user's files stay as they were, and nothing is left beside them.
#include <fmt/format.h>
#include <sys/stat.h>

#include <set>

#include "tb/support/mangling.hpp"

namespace scope88::test {
namespace {

namespace fs = std::filesystem;

// In a folder of its own, where `scope88` is the program.
Arguments in_shell(const std::string& script) {
  fs::create_directories(scratch("work/tmp"));
  return {"bash",
          "-c",
          R"(cd "$1" && export PATH="$2:$PATH" TMPDIR="$1/tmp" && eval "$3")",
          "bash",
          scratch("work"),
          SCOPE88_BUILD,
          script};
}

Result shell(const std::string& script) { return run_tool(in_shell(script)); }

void prepare(const std::string& script) {
  const Result result = shell(script);
  CAPTURE(script, result.err);
  REQUIRE(result.status == 0);
}

// Every file, and what is in it.
std::set<std::string> folder() {
  std::set<std::string> files;
  for (const auto& entry : fs::recursive_directory_iterator(scratch("work"))) {
    const std::size_t digest =
        entry.is_regular_file() ? std::hash<std::string>()(contents_of(entry.path())) : 0;
    files.insert(fmt::format("{} {}", entry.path().string(), digest));
  }
  return files;
}

void make_tape() {
  fs::create_directories(scratch("work"));
  write_scratch("work/p.bin", Dice(1).bytes(0x300));
  prepare("scope88 tape convert p.bin@2000 t.cas");
}

}  // namespace

TEST_CASE("On a full disk every writer exits 2 and keeps the old file") {
  make_tape();
  // Each keeps the 8251 sending: to the RS-232 card, and in Polyphase to the recorder.
  const auto sender = [](int latch, const std::vector<int>& mode) {
    std::vector<int> code = {0x3E, latch, 0xD3, 0x04};
    for (const int value : mode) code.insert(code.end(), {0x3E, value, 0xD3, 0x01});
    const int loop = static_cast<int>(code.size());
    code.insert(code.end(), {0xDB, 0x01, 0x0F, 0xD2, loop, 0x20, 0xD3, 0x00, 0xC3, loop, 0x20});
    return bytes_of(code);
  };
  write_scratch("work/serial.bin", sender(0x1F, {0x4E, 0x01}));
  write_scratch("work/tape.bin", sender(0x05, {0x0C, 0xE6, 0xE6, 0x21}));
  prepare("scope88 run --for 20ms --signals IC15-1 --wave c.vcd; mkdir views");
  std::vector<std::pair<std::string, std::string>> writers = {
      {"o.fst", "run --for 200ms --wave o.fst"},
      {"o.vcd", "run --for 20ms --wave o.vcd"},
      {"o.vcd", "run --for 20ms --wave o.vcd --wave-format pulseview"},
      {"o.svg", "run --for 100us --wave o.svg"},
      {"o.txt", "run --for 20ms --cycles o.txt"},
      {"o.txt", "run --for 100ms --screen-text o.txt"},
      {"o.bin", "run --for 1ms --dump 0:800=o.bin"},
      {"o.png", "run --for 100ms --screenshot o.png"},
      {"o.txt",
       "run --rom 1=none --load serial.bin@2000 --start 2000 --for 100ms --serial-out o.txt"},
      {"o.wav", "run --rom 1=none --load tape.bin@2000 --start 2000 --for 100ms --tape-out o.wav"},
      {"o.png", "clip IC15-3 -o o.png"},
      {"o.svg", "compare c.vcd -o o.svg"},
      {"o.mem", "font o.mem"},
      {"o.xml", "verify h88 --brief --junit o.xml"},
      {"o.html", "verify h88 --brief --report o.html"},
      {"views/fetch.fst", "view fetch --no-open -o views"}};
  for (const std::string kind : {"cas", "img", "h8t", "hex", "bin", "wav", "flac", "aiff", "au"})
    writers.emplace_back("o." + kind, "tape convert t.cas o." + kind);
  fs::create_directories(scratch("work/views/filters"));

  for (const auto& [name, command] : writers) {
    // The disk fills at once, or just as the file ends.
    const std::string path = scratch("work/" + name);
    fs::remove(path);
    prepare("scope88 " + command);
    const std::uintmax_t size = fs::file_size(path);
    for (const std::uintmax_t room : {std::uintmax_t{0}, size - 1}) {
      write_scratch("work/" + name, "old");
      const std::set<std::string> before = folder();
      const Result result = shell(fmt::format(
          "prlimit --fsize={} scope88 {} 2>&1 | cat; exit ${{PIPESTATUS[0]}}", room, command));
      CAPTURE(command, room, result.out);
      CHECK(result.status == 2);
      CHECK_THAT(result.out, Catch::Contains(name + ": cannot"));
      CHECK(folder() == before);
    }
  }
}

TEST_CASE("No output may be an input or another output, by any name") {
  make_tape();
  prepare(
      "scope88 tape convert p.bin@0 m.hex; scope88 machine poly88 >m.toml; echo 'load p.bin@2000' "
      ">s.txt; "
      "scope88 board vti >vti.toml; cp " +
      source_path("tb/released/1d0fde5/font.txt") +
      " f.txt; "
      "scope88 run --for 2ms --signals IC15-1 --wave c.svg --wave-format vcd; "
      "ln -s m.hex soft.hex; ln m.hex hard.hex; ln -s . here; ln -s new.txt dangling.txt");
  const std::set<std::string> before = folder();
  for (const std::string command :
       {"run --for 1ms --rom 1=m.hex --dump 0:400=m.hex",
        "run --for 1ms --rom 1=m.hex --dump 0:400=soft.hex",
        "run --for 1ms --rom 1=soft.hex --dump 0:400=here/hard.hex",
        "run --for 1ms --serial-in p.bin --serial-out p.bin",
        "run --for 1ms --tape-in t.cas --tape-out ./t.cas",
        "run --script s.txt --screen-text s.txt", "run --script s.txt --cycles p.bin",
        "run --for 1ms --machine m.toml --wave m.toml",
        "run --for 1ms --set vti.font=f.txt --screen-text f.txt",
        "run --for 1ms --load - --dump 0:1=t.cas <t.cas",
        "verify video --set vti.board=vti.toml --junit vti.toml",
        "verify --set vti.font=f.txt --report f.txt", "font f.txt --from f.txt",
        "compare c.svg -o c.svg", "clip IC15-3 --machine m.toml -o m.toml",
        "tape convert t.cas t.cas", "run --for 1ms --cycles new.txt --screen-text here/new.txt",
        "run --for 1ms --dump 0:1=new.txt --dump 1:1=dangling.txt",
        "verify --junit new.txt --report new.txt"}) {
    const Result result = shell("scope88 " + command);
    CAPTURE(command, result.err);
    CHECK(result.status == 2);
    CHECK_THAT(result.err, Catch::Contains("write to another file"));
    CHECK(folder() == before);
  }
  prepare(
      "scope88 run --for 1ms --dump 0:1=/dev/null --dump 1:1=/dev/null --cycles - --screen-text -");
}

TEST_CASE("A damaged tape converts to a file beside a whole one") {
  make_tape();
  std::string tape = contents_of(scratch("work/t.cas"));
  const std::string whole = tape;
  tape[tape.size() / 2] ^= 1;
  write_scratch("work/worn.cas", tape);
  const Result result = shell("scope88 tape convert worn.cas t.cas");
  CHECK(result.status == 1);
  CHECK_THAT(result.err, Catch::Contains("t.partial.cas"));
  CHECK(contents_of(scratch("work/t.cas")) == whole);
  CHECK(contents_of(scratch("work/t.partial.cas")).size() < whole.size());
  write_scratch("work/cut.cas", whole.substr(0, whole.rfind(std::string(16, '\xE6'))));
  prepare("scope88 tape convert cut.cas cut.wav --format polyphase");
  CHECK(shell("scope88 tape convert cut.wav t.cas").status == 1);
  CHECK(contents_of(scratch("work/t.cas")) == whole);
}

TEST_CASE("A closed pipe or a signal leaves no file behind") {
  make_tape();
  prepare("mkfifo idle; echo old >o.html");
  const std::set<std::string> before = folder();
  shell("scope88 run --for 10s --cycles - --wave o.vcd | head -1");
  CHECK(folder() == before);
  CHECK(shell("timeout --preserve-status -k 20 1 scope88 run --for 100s --wave o.vcd --cycles "
              "/dev/fd/3 3<>idle")
            .status == 143);
  CHECK(folder() == before);
  // The pipe has no writer, so each waits with its output open.
  for (const std::string command :
       {"verify --report o.html --machine idle", "tape convert idle o.cas", "tape info idle"}) {
    for (const std::string signal : {"INT", "TERM"}) {
      const Result result =
          shell("set -m; scope88 " + command +
                " & until ls tmp | grep -q .; do sleep 0.01; done; sleep 0.1; kill -" + signal +
                " $!; wait $!");
      CAPTURE(command, signal);
      CHECK(result.status == (signal == "INT" ? 130 : 143));
      CHECK(folder() == before);
    }
  }
}

TEST_CASE("Tapes and programs are read from pipes") {
  make_tape();
  prepare("scope88 tape convert t.cas t.wav --format polyphase; mkfifo named");
  const std::string tape = contents_of(scratch("work/t.cas"));
  for (const char* script : {"cat t.cas | scope88 tape convert /dev/stdin - --to cas",
                             "cat t.wav | scope88 tape convert - - --to cas",
                             "cat t.wav >named & scope88 tape convert named - --to cas"}) {
    CAPTURE(script);
    CHECK(shell(script).out == tape);
  }
  CHECK(shell("scope88 run --for 1ms --load <(cat t.cas) --dump 2000:300=-").out ==
        contents_of(scratch("work/p.bin")));
  CHECK_THAT(shell("yes | scope88 tape info -").err, Catch::Contains("limit of 4 MiB"));
  CHECK(fs::is_empty(scratch("work/tmp")));
}

}  // namespace scope88::test
