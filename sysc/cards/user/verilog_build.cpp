#include "sysc/cards/user/verilog_build.hpp"

#include <dlfcn.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <filesystem>
#include <map>
#include <regex>
#include <set>

#include "models/base/embedded.hpp"
#include "models/base/lists.hpp"
#include "models/base/quantities.hpp"
#include "models/media/cache.hpp"
#include "models/media/input_file.hpp"
#include "models/media/output_file.hpp"
#include "models/media/tool.hpp"

namespace scope88 {
namespace {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;

constexpr std::size_t LargestSource = 16 * Mebibyte;
constexpr std::size_t MostErrorLines = 12;

std::string shim_text() { return std::string(embedded_files().at("media/verilog_shim.txt")); }

void write_file(const fs::path& path, const std::string& text) {
  OutputFile file(path, OutputFile::Owner::Cache);
  file.write(text);
  file.commit();
}

Words operator+(Words first, const Words& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

// As the model's header declares them: VL_IN8(&clock_i,0,0).
std::vector<VerilogPort> ports_in(const std::string& header) {
  static const std::regex declaration(R"(VL_(IN|OUT|INOUT)(?:8|16|64|W)?\(&(\w+), *(\d+), *(\d+))");
  std::vector<VerilogPort> ports;
  for (std::sregex_iterator found(header.begin(), header.end(), declaration);
       found != std::sregex_iterator(); ++found) {
    const std::string way = found->str(1);
    ports.push_back({found->str(2),
                     way == "IN"    ? VerilogPort::In
                     : way == "OUT" ? VerilogPort::Out
                                    : VerilogPort::Both,
                     std::abs(std::stoi(found->str(3)) - std::stoi(found->str(4))) + 1});
  }
  return ports;
}

class Builder {
 public:
  Builder(const UserCardSettings& settings, const Narrator& narrate)
      : key_(settings.name + ".verilog"), top_(settings.top), narrate_(narrate) {
    for (const std::string& file : list_items(settings.verilog)) {
      read_file(file, LargestSource);
      sources_.push_back(fs::absolute(file).lexically_normal());
    }
    if (sources_.empty()) throw InputError(key_, "name a file");
    kept_ = cache_folder().value_or(work_.path()) /
            ("card-" +
             digest_of(fmt::format("{}\n{}\n{}", fmt::join(sources_, "\n"), top_, shim_text())));
  }

  VerilogLibrary load() {
    std::optional<fs::path> built = built_before();
    void* library =
        built ? dlopen((built->string() + ".so").c_str(), RTLD_NOW | RTLD_LOCAL) : nullptr;
    if (library == nullptr) {
      built = build();
      library = dlopen((built->string() + ".so").c_str(), RTLD_NOW | RTLD_LOCAL);
    }
    if (library == nullptr)
      throw InputError(key_, std::string("cannot load what was built: ") + dlerror());
    VerilogLibrary loaded{};
    const auto bind = [library](auto& function, const char* name) {
      function =
          reinterpret_cast<std::remove_reference_t<decltype(function)>>(dlsym(library, name));
    };
    const char* (*header)() = nullptr;
    bind(header, "scope88_ports");
    bind(loaded.create, "scope88_create");
    bind(loaded.destroy, "scope88_destroy");
    bind(loaded.evaluate, "scope88_evaluate");
    bind(loaded.storage, "scope88_storage");
    loaded.ports = ports_in(header());
    return loaded;
  }

 private:
  // A build is named for the contents of every file that it read, which are listed beside it.
  [[nodiscard]] fs::path build_for(const std::string& listed) const {
    std::string contents;
    for (const Line& line : lines_of(listed))
      contents += digest_of(read_file(std::string(line.text), LargestSource));
    return kept_.string() + "-" + digest_of(contents);
  }

  [[nodiscard]] std::optional<fs::path> built_before() const {
    try {
      return build_for(read_file(kept_.string() + ".files", Mebibyte));
    } catch (const InputError&) {
      return std::nullopt;
    }
  }

  std::string run(const Words& command, const char* package) const {
    const std::optional<ToolResult> result = run_tool_in(work_.path(), command);
    if (!result) {
      throw InputError(
          key_,
          fmt::format(
              "it needs {}, which is not on the PATH; on Debian or Ubuntu, install the package {}",
              in_quotes(command.front()), package));
    }
    if (result->succeeded) return result->output;
    std::string text = fmt::format("{} failed:", command.front());
    std::size_t shown = 0;
    for (const std::string_view line : split(result->errors, '\n')) {
      const bool counts = shown > 0 || starts_with(line, "%Error") ||
                          result->errors.find("%Error") == std::string::npos;
      if (counts && !line.empty() && shown++ < MostErrorLines) text += "\n" + shown_safely(line);
    }
    if (text.find("MULTITOP") != std::string::npos)
      text += "\nName the top module with " + key_.substr(0, key_.find('.')) + ".top.";
    throw InputError(key_, text);
  }

  // The preprocessor marks each file that it enters: `line 1 "file" 1
  [[nodiscard]] std::string files_read(const Words& sources) const {
    std::set<std::string> files(sources_.begin(), sources_.end());
    const std::string text = run(Words{"verilator", "-E"} + sources, "verilator");
    for (const Line& line : lines_of(text)) {
      const std::vector<std::string_view> pieces = split(line.text, '"');
      if (starts_with(line.text, "`line 1 ") && pieces.size() == 3 &&
          fs::is_regular_file(pieces[1]))
        files.emplace(pieces[1]);
    }
    return fmt::format("{}\n", fmt::join(files, "\n"));
  }

  fs::path build() {
    Words sources = sources_;
    for (const std::string& file : sources_)
      sources.push_back("-I" + fs::path(file).parent_path().string());
    say(fmt::format("Verilating {}; this is done once",
                    fs::path(sources_.front()).filename().string()));
    const std::string listed = files_read(sources);
    fs::path built = build_for(listed);
    run(Words{"verilator", "--cc", "-O3", "--no-timing", "--x-assign", "0", "--x-initial", "0",
              "-Wno-fatal", "-Wno-lint", "-Wno-style", "-Werror-MULTITOP", "--prefix", "Vcard",
              "--Mdir", "model"} +
            (top_.empty() ? Words{} : Words{"--top-module", top_}) + sources,
        "verilator");

    const std::string printed = run({"verilator", "--getenv", "VERILATOR_ROOT"}, "verilator");
    const std::string root = printed.substr(0, printed.find('\n')) + "/include";
    const char* chosen = std::getenv("CXX");
    const Words compile = {chosen != nullptr && *chosen != '\0' ? chosen : "c++",
                           "-std=gnu++17",
                           "-O1",
                           "-w",
                           "-fPIC",
                           "-fvisibility=hidden",
                           "-pthread",
                           "-Imodel",
                           "-I" + root,
                           "-I" + root + "/vltstd"};
    write_file(work_.path() / "shim.hpp", shim_text());
    write_file(work_.path() / "card.cpp", card_source());
    // Verilator's own library is the same for every card, and takes most of the time.
    const fs::path runtime =
        kept_.parent_path() / ("verilated-" +
                               digest_of(run({"verilator", "--version"}, "verilator") +
                                         run({compile.front(), "--version"}, "g++") + shim_text()) +
                               ".o");
    if (!fs::exists(runtime)) {
      say("compiling Verilator's library, step 1 of 2");
      write_file(work_.path() / "runtime.cpp",
                 "#include \"shim.hpp\"\n#include <verilated.cpp>\n#include "
                 "<verilated_dpi.cpp>\n#include <verilated_threads.cpp>\n");
      run(compile + Words{"-c", "runtime.cpp", "-o", "runtime.o"}, "g++");
      write_file(runtime, read_file(work_.path() / "runtime.o", 1024 * Mebibyte));
    }
    say("compiling the card, step 2 of 2");
    run(compile + Words{"-shared", "card.cpp", runtime, "-o", "card.so"}, "g++");
    write_file(built.string() + ".so", read_file(work_.path() / "card.so", 1024 * Mebibyte));
    write_file(kept_.string() + ".files", listed);
    return built;
  }

  [[nodiscard]] std::string card_source() const {
    std::string storage;
    std::string declared;
    for (const VerilogPort& port :
         ports_in(read_file(work_.path() / "model/Vcard.h", LargestSource))) {
      storage += port.width <= 64 ? "&model." + port.name + "," : "nullptr,";
      declared +=
          fmt::format("VL_{}(&{},{},0)", std::array{"IN", "OUT", "INOUT"}.at(port.direction),
                      port.name, port.width - 1);
    }
    std::string text = fmt::format(
        "#define SCOPE88_PORTS \"{}\"\n#define SCOPE88_STORAGE {}\n#include \"shim.hpp\"\n",
        declared, storage);
    for (const fs::directory_entry& file : fs::directory_iterator(work_.path() / "model")) {
      if (file.path().extension() == ".cpp")
        text += fmt::format("#include \"{}\"\n", file.path().filename().string());
    }
    return text;
  }

  void say(const std::string& text) const {
    if (narrate_) narrate_(shown_safely(text));
  }

  std::string key_;
  std::string top_;
  const Narrator& narrate_;
  Words sources_;
  TemporaryFolder work_;
  fs::path kept_;  // what the names of this card's files in the cache begin with
};

}  // namespace

const VerilogLibrary& verilog_library(const UserCardSettings& settings, const Narrator& narrate) {
  static std::map<std::pair<std::string, std::string>, VerilogLibrary> loaded;
  const std::pair key{settings.verilog, settings.top};
  const auto found = loaded.find(key);
  return found != loaded.end()
             ? found->second
             : loaded.emplace(key, Builder(settings, narrate).load()).first->second;
}

}  // namespace scope88
