// A sigrok session: a ZIP of an INI file named metadata, and raw samples in numbered pieces.
#include <fmt/format.h>
#include <zip.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <map>
#include <memory>

#include "models/base/input_error.hpp"
#include "models/base/quantities.hpp"
#include "models/media/capture/collector.hpp"

namespace scope88::capture {
namespace {

constexpr std::size_t WidestSample = 512;

class Archive {
 public:
  explicit Archive(std::string_view bytes) : zip_(nullptr, zip_discard) {
    zip_error_t error;
    zip_error_init(&error);
    zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, &error);
    zip_.reset(zip_open_from_source(source, ZIP_RDONLY, &error));
    const std::string cause = zip_error_strerror(&error);
    zip_error_fini(&error);
    if (zip_) return;
    zip_source_free(source);
    throw InputError("the archive is damaged: " + cause);
  }

  [[nodiscard]] bool has(const std::string& name) const {
    return zip_name_locate(zip_.get(), name.c_str(), 0) >= 0;
  }

  // Gives `take` the entry `stem`, or else stem-1, stem-2 and so on, in blocks, until it says no.
  void read(const std::string& stem, std::uint64_t limit,
            const std::function<bool(std::string_view)>& take) {
    const std::vector<zip_stat_t> pieces = pieces_of(stem);
    std::uint64_t size = 0;
    for (const zip_stat_t& piece : pieces) size += std::min(piece.size, limit + 1);
    if (size > limit || size > room_) {
      throw InputError(fmt::format("unpacked, {} is larger than the limit of {} MiB",
                                   in_quotes(stem),
                                   std::min(limit, LargestUnpackedCapture) / Mebibyte));
    }
    room_ -= size;
    std::string block(256 * Kibibyte, '\0');
    for (const zip_stat_t& piece : pieces) {
      const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
          zip_fopen_index(zip_.get(), piece.index, 0), zip_fclose);
      // Reading past the end makes the library check the CRC.
      for (std::uint64_t left = piece.size;;) {
        const zip_int64_t count = file ? zip_fread(file.get(), block.data(), block.size()) : -1;
        if (count == 0 && left == 0) break;
        if (count <= 0 || static_cast<std::uint64_t>(count) > left)
          throw InputError(in_quotes(piece.name) + " is damaged");
        left -= static_cast<std::uint64_t>(count);
        if (!take({block.data(), static_cast<std::size_t>(count)})) return;
      }
    }
  }

  std::string read(const std::string& stem, std::uint64_t limit) {
    std::string bytes;
    read(stem, limit, [&](std::string_view block) { return !bytes.append(block).empty(); });
    return bytes;
  }

 private:
  [[nodiscard]] std::vector<zip_stat_t> pieces_of(const std::string& stem) const {
    std::vector<zip_stat_t> pieces;
    const auto add = [&](const std::string& name) {
      zip_stat_t entry;
      if (zip_stat(zip_.get(), name.c_str(), 0, &entry) != 0) return false;
      pieces.push_back(entry);
      return true;
    };
    if (add(stem)) return pieces;
    const auto piece = [&](std::size_t ahead) {
      return fmt::format("{}-{}", stem, pieces.size() + ahead);
    };
    while (add(piece(1))) {
    }
    if (pieces.empty() || has(piece(2)))
      throw InputError("it is not a whole sigrok session: it lacks " +
                       in_quotes(pieces.empty() ? stem : piece(1)));
    return pieces;
  }

  std::unique_ptr<zip_t, void (*)(zip_t*)> zip_;
  std::uint64_t room_ = LargestUnpackedCapture;
};

using Metadata = std::map<std::string, std::string>;

Metadata metadata_of(Archive& archive) {
  if (!archive.has("metadata")) {
    throw InputError(
        archive.has("meta.json")
            ? "this is a session of Saleae's Logic 2; export it from there as CSV or VCD"
            : "this ZIP archive is no sigrok session; export or unpack the capture as CSV or VCD");
  }
  const std::string text = decode_text(archive.read("metadata", Mebibyte));
  Metadata values;
  for (const Line& line : lines_of(text)) {
    const std::size_t equals = line.text.find('=');
    if (equals == std::string_view::npos) continue;
    values.emplace(trimmed(line.text.substr(0, equals)), trimmed(line.text.substr(equals + 1)));
  }
  return values;
}

// The channels whose keys are `kind` and a number, by that number.
std::map<std::size_t, std::string> channels_of(const Metadata& metadata, std::string_view kind) {
  std::map<std::size_t, std::string> names;
  for (const auto& [key, name] : metadata) {
    if (!starts_with(key, kind)) continue;
    if (const auto number = decimal_digits(key.substr(kind.size()))) names[*number] = name;
  }
  return names;
}

// The first place from `at` on whose byte differs from that of the sample before, or else the end.
std::size_t next_change(std::string_view bytes, std::size_t at, std::size_t unit) {
  constexpr std::size_t Stride = 32;
  while (at + Stride <= bytes.size() && std::memcmp(&bytes[at], &bytes[at - unit], Stride) == 0)
    at += Stride;
  while (at < bytes.size() && bytes[at] == bytes[at - unit]) ++at;
  return at;
}

class SessionReader {
 public:
  SessionReader(std::string_view bytes, const CaptureOptions& options)
      : archive_(bytes), metadata_(metadata_of(archive_)), collector_(options) {
    const std::string& stated = metadata_["samplerate"];
    if (options.rate || options.timescale) {
      rate_ = options.rate ? *options.rate : 1 / *options.timescale;
    } else if (stated.empty() || starts_with(stated, "0")) {
      rate_ = 1 / collector_.lacks_time_base("it has no sample rate; give one, as in --rate 24MHz");
    } else {
      rate_ = at_place("samplerate", [&] { return parse_sample_rate(stated); });
    }
  }

  Capture read() {
    read_logic();
    read_analogue();
    return collector_.finish({}, time_of(samples_), time_of(1));
  }

 private:
  struct Probe {
    std::size_t bit;
    std::size_t channel;
  };

  [[nodiscard]] Time time_of(std::size_t sample) const {
    return from_seconds(static_cast<double>(sample) / rate_);
  }

  std::optional<std::size_t> offer(const std::string& name) {
    const std::optional<std::size_t> channel = collector_.offer(name);
    if (!channel) collector_.pass_over(name);
    return channel;
  }

  void read_logic() {
    const auto names = channels_of(metadata_, "probe");
    if (names.empty()) return;
    const std::size_t unit = decimal_digits(metadata_["unitsize"]).value_or(0);
    if (unit == 0 || unit > WidestSample)
      throw InputError(in_quotes(metadata_["unitsize"]) + " is not a unitsize");
    std::vector<Probe> probes;
    for (const auto& [number, name] : names) {
      // Old drivers name every probe of the analyser, and store only the first eight.
      if (number == 0 || number > 8 * unit) {
        collector_.has_no_level(name);
      } else if (const std::optional<std::size_t> channel = offer(name)) {
        probes.push_back({number - 1, *channel});
      }
    }
    // It starts with the last sample that has been taken, whose number is `first`.
    std::string held;
    std::size_t first = 0;
    archive_.read(metadata_["capturefile"], LargestUnpackedCapture, [&](std::string_view block) {
      held.append(block);
      const std::string_view whole(held.data(), held.size() / unit * unit);
      if (whole.empty()) return true;
      if (samples_ == 0) take(probes, 0, whole, {});
      for (std::size_t at = next_change(whole, unit, unit); at < whole.size();
           at = next_change(whole, at + unit, unit)) {
        at -= at % unit;
        take(probes, first + at / unit, whole.substr(at), whole.substr(at - unit));
      }
      samples_ = first + whole.size() / unit;
      first = samples_ - 1;
      held.erase(0, whole.size() - unit);
      return time_of(samples_) <= collector_.end();
    });
  }

  void take(const std::vector<Probe>& probes, std::size_t sample, std::string_view now,
            std::string_view before) {
    const Time time = time_of(sample);
    for (const auto& [bit, channel] : probes) {
      const bool level = (now[bit / 8] >> bit % 8 & 1) != 0;
      if (before.empty() || level != ((before[bit / 8] >> bit % 8 & 1) != 0))
        collector_.set(channel, time, level);
    }
  }

  void read_analogue() {
    for (const auto& [number, name] : channels_of(metadata_, "analog")) {
      const std::optional<std::size_t> channel = offer(name);
      if (!channel && samples_ > 0) continue;
      const std::string raw =
          archive_.read(fmt::format("analog-1-{}", number), LargestUnpackedCapture / 4);
      std::vector<float> volts(raw.size() / sizeof(float));
      if (volts.empty()) continue;
      std::memcpy(volts.data(), raw.data(), volts.size() * sizeof(float));
      if (channel)
        collector_.set_volts(*channel, volts, [&](std::size_t sample) { return time_of(sample); });
      samples_ = std::max(samples_, volts.size());
    }
  }

  Archive archive_;
  Metadata metadata_;
  Collector collector_;
  double rate_ = 0;
  std::size_t samples_ = 0;
};

}  // namespace

Capture parse_session(std::string_view bytes, const std::string& path,
                      const CaptureOptions& options) {
  return at_place(path, [&] { return SessionReader(bytes, options).read(); });
}

}  // namespace scope88::capture
