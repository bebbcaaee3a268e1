#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>

#include "models/base/input_error.hpp"
#include "models/base/quantities.hpp"
#include "models/base/strings.hpp"
#include "models/media/program_file.hpp"
#include "models/media/tape/recording.hpp"
#include "models/media/tape/tape_file.hpp"
#include "sysc/cli/output.hpp"
#include "sysc/cli/progress.hpp"
#include "sysc/cli/tape_info.hpp"

namespace scope88::cli {
namespace {

// The records to write, and what was wrong with their source.
struct Source {
  Tape tape;
  TapeReview review;
  bool stops_early = false;  // a recording, between two records
};

void keep_file_named(const std::string& name, Tape& tape, const std::string& path) {
  const std::vector<std::string> names = names_on(tape.records);
  if (std::count(names.begin(), names.end(), name) == 0) {
    throw InputError(path, fmt::format("no file on it is named {}; it has {}", in_quotes(name),
                                       fmt::join(names, ", ")));
  }
  const auto other = [&](const Record& record) {
    return record.damage != Record::Damage::Header && record.shown_name() != name;
  };
  tape.records.erase(std::remove_if(tape.records.begin(), tape.records.end(), other),
                     tape.records.end());
}

void keep_file_numbered(const std::string& number, Tape& tape, const std::string& path) {
  const std::vector<std::size_t> files = file_numbers(tape.heath);
  HeathRecords kept;
  for (std::size_t index = 0; index < files.size(); ++index) {
    if (decimal_digits(number) == files[index]) kept.push_back(tape.heath[index]);
  }
  if (kept.empty()) {
    throw InputError(path, fmt::format("it has no file {}; its files are 1 to {}",
                                       in_quotes(number), files.empty() ? 0 : files.back()));
  }
  tape.heath = std::move(kept);
}

std::string default_name(const std::string& path) {
  std::string name;
  for (const char letter : std::filesystem::path(path).stem().string()) {
    if (letter > ' ' && letter <= '~') name += static_cast<char>(std::toupper(letter));
  }
  return name.empty() ? "TAPE" : name.substr(0, Record::NameSize);
}

Tape new_tape(const MemoryImage& image, std::optional<std::uint16_t> start, bool heath,
              const TapeConvertOptions& options) {
  const std::string path = parse_program_name(options.input).path;
  if (heath)
    return {TapeKind::H8t, {}, at_place(path, [&] { return heath_records_of(image, start); })};
  const std::string name = options.name.value_or(default_name(path));
  return {TapeKind::Cas, at_place("--name", [&] { return records_of(image, name, start); })};
}

std::optional<std::uint16_t> start_of(const Tape& tape) {
  if (tape.records.empty()) return entry_of(tape.heath);
  const Record& last = tape.records.back();
  return last.type == Record::AutoStart ? std::optional(last.address) : std::nullopt;
}

// For outputs that hold one program.
MemoryImage merged_image(const Tape& tape) {
  if (const std::vector<std::string> names = names_on(tape.records); names.size() > 1) {
    warn(fmt::format("the files {} are merged; --name picks one", fmt::join(names, ", ")));
  }
  if (const auto files = file_numbers(tape.heath); !files.empty() && files.back() > 1) {
    warn(fmt::format("the tape's {} files are merged; --file picks one", files.back()));
  }
  return memory_image_of(tape);
}

MemoryImage program_on(const Tape& tape, const std::string& source) {
  MemoryImage image = merged_image(tape);
  if (!image.empty()) return image;
  throw InputError(source, "it has no sound binary record; BASIC and text convert to .bin");
}

// `heath` says which maker's records the output needs, if it matters.
Source read_source(const TapeConvertOptions& options, std::optional<bool> heath) {
  const Checksums checksums = options.ignore_checksums ? Checksums::Ignore : Checksums::Require;
  const ProgramName input = parse_program_name(options.input);
  const auto refuse_name = [&] {
    if (options.name)
      throw InputError("--name",
                       "files on Heath tapes have no names; --file picks one by its number");
  };
  const auto refuse_number = [&] {
    if (options.file) throw InputError("--file", "it is for taking a file from a Heath tape");
  };
  if (!names_tape(input)) {
    refuse_number();
    if (heath == true) refuse_name();
    std::optional<std::uint16_t> start;
    if (options.start) start = at_place("--start", [&] { return parse_address(*options.start); });
    const MemoryImage image = read_program(input.path, input.address, checksums);
    return {new_tape(image, start, heath == true, options), {}};
  }

  if (options.start) throw InputError("--start", "it is for making a tape from HEX or binary");
  Tape tape = read_with_progress(input.path);
  const bool is_heath = tape.records.empty();
  if (is_heath && heath != false) refuse_name();
  if (!is_heath) refuse_number();
  if (options.file) keep_file_numbered(*options.file, tape, input.path);
  if (options.name && !is_heath) keep_file_named(*options.name, tape, input.path);
  Source source{usable_part(tape, checksums), review(tape)};
  source.stops_early = tape.kind == TapeKind::Audio && !source.review.warnings.empty();
  if (heath == !is_heath && !source.tape.empty()) {
    inform(fmt::format("the program is put in {} records; any text or BASIC is left out",
                       is_heath ? "Polyformat" : "Heath"));
    source.tape =
        new_tape(program_on(source.tape, input.path), start_of(source.tape), !is_heath, options);
  }
  return source;
}

std::string binary_of(const Tape& tape) {
  std::string bytes;
  const MemoryImage image = merged_image(tape);
  if (image.empty()) {
    for (const Record& record : tape.records) {
      if (record.ends_file() || record.type == Record::Comment) continue;
      bytes.append(record.data.begin(), record.data.end());
    }
    for (const HeathRecord& record : tape.heath)
      bytes.append(record.data.begin(), record.data.end());
    return bytes;
  }
  const std::size_t first = image.begin()->first;
  bytes.assign(image.rbegin()->first - first + 1, '\xFF');
  for (const auto& [address, value] : image) bytes[address - first] = static_cast<char>(value);
  inform(fmt::format("the binary holds {:04X}-{:04X}{}", first, image.rbegin()->first,
                     image.size() < bytes.size() ? ", with FF in the gaps" : ""));
  return bytes;
}

std::string output_extension(const TapeConvertOptions& options) {
  std::string extension = lower_case(options.to.value_or(extension_of(options.output)));
  if (extension == "ihx") return "hex";
  if (extension == "hex" || extension == "bin" || tape_kind_named(extension)) return extension;
  throw InputError(
      options.to ? "--to" : options.output,
      "the output must be cas, img, h8t, hex, bin, wav, flac, aiff or au, by its extension "
      "or by --to");
}

std::optional<Encoding> encoding_of(const TapeConvertOptions& options, bool audio) {
  std::optional<Encoding> named;
  for (const Encoding encoding : {Encoding::Byte, Encoding::Polyphase, Encoding::Heath}) {
    if (options.format && lower_case(*options.format) == lower_case(name_of(encoding)))
      named = encoding;
  }
  if (options.format && !named) {
    throw InputError("--format", in_quotes(*options.format) + " is not byte, polyphase or heath");
  }
  if (options.double_speed && (named != Encoding::Polyphase || !audio)) {
    throw InputError("--double-speed", "it is for audio with --format polyphase");
  }
  return named;
}

}  // namespace

ExitStatus tape_convert(const TapeConvertOptions& options) {
  catch_interruptions();
  const std::string extension = output_extension(options);
  const std::optional<TapeKind> kind = tape_kind_named(extension);
  const bool audio = kind == TapeKind::Audio;
  const std::optional<Encoding> encoding = encoding_of(options, audio);
  OutputFile file(options.output);

  std::optional<bool> heath;
  if (audio && encoding) heath = encoding == Encoding::Heath;
  if (kind && !audio) heath = kind == TapeKind::H8t;
  const auto [tape, found, stops_early] = read_source(options, heath);
  if (tape.empty()) {
    report_tape(options.input, found);
    inform("no record is sound, so nothing was written");
    return CheckFailed;
  }
  if (audio) {
    Progress progress;
    Recording recording(file, extension);
    record_tape(recording, tape,
                encoding.value_or(tape.heath.empty() ? Encoding::Byte : Encoding::Heath),
                options.double_speed, progress.share_of("writing " + options.output));
    recording.finish();
  } else if (kind) {
    file.write(file_of(tape, *kind));
  } else if (extension == "hex") {
    file.write(intel_hex_of(program_on(tape, options.input), start_of(tape).value_or(0)));
  } else {
    file.write(binary_of(tape));
  }
  save(file, !found.faults.empty() || stops_early);
  const ExitStatus status = report_tape(options.input, found);
  return file.path() == options.output ? status : CheckFailed;
}

}  // namespace scope88::cli
