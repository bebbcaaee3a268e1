#include "models/media/tape/audio_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sndfile.h>
#include <soxr.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <map>
#include <utility>

#include "models/base/input_error.hpp"
#include "models/base/interruption.hpp"
#include "models/base/strings.hpp"
#include "models/media/piped_input.hpp"
#include "models/media/tape/tape_file.hpp"

namespace scope88 {
namespace {

constexpr int LowestRate = 4'000;
constexpr int HighestRate = 384'000;
constexpr int MostChannels = 16;
constexpr std::size_t BlockFrames = 8192;
constexpr std::size_t MarkSize = 12;
constexpr std::size_t LargestPipedAudio = 2048 * Mebibyte;

const std::map<std::string, int>& writable_formats() {
  static const std::map<std::string, int> formats = {{"wav", SF_FORMAT_WAV},
                                                     {"flac", SF_FORMAT_FLAC},
                                                     {"aiff", SF_FORMAT_AIFF},
                                                     {"aif", SF_FORMAT_AIFF},
                                                     {"au", SF_FORMAT_AU}};
  return formats;
}

bool has_audio_mark(std::string_view bytes) {
  const std::string_view head = bytes.substr(0, MarkSize);
  // A tape image begins with a name, which may be FORM or RIFF.
  if (ends_with(head, "WAVE") || ends_with(head, "AIFF") || ends_with(head, "AIFC")) return true;
  for (const char* mark : {"fLaC", "OggS", ".snd", "caff", "riff.", "ID3\3", "ID3\4", "\xFF\xFB"}) {
    if (starts_with(head, mark)) return true;
  }
  return false;
}

std::string stored_tape(const std::string& path) {
  return stored_path(path, [](std::string_view start) {
    return has_audio_mark(start) ? LargestPipedAudio : LargestTapeFile;
  });
}

}  // namespace

bool is_audio_extension(const std::string& extension) {
  return writable_formats().count(extension) != 0;
}

bool starts_like_audio(const std::string& path) {
  const std::string stored = stored_tape(path);
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(stored, ignored)) return false;
  std::string head(MarkSize, '\0');
  std::ifstream(stored, std::ios::binary).read(head.data(), MarkSize);
  return has_audio_mark(head);
}

AudioReader::AudioReader(std::string path)
    : path_(std::move(path)), file_(nullptr, sf_close), resampler_(nullptr, soxr_delete) {
  SF_INFO info{};
  file_.reset(sf_open(stored_tape(path_).c_str(), SFM_READ, &info));
  if (!file_) {
    throw InputError(path_, std::string("cannot read it as audio: ") + sf_strerror(nullptr));
  }
  rate_ = info.samplerate;
  if (rate_ < LowestRate || rate_ > HighestRate) {
    throw InputError(path_, fmt::format("its rate of {} Hz is outside {} to {} Hz", rate_,
                                        LowestRate, HighestRate));
  }
  if (info.channels > MostChannels) {
    throw InputError(path_, fmt::format("it has more than {} channels", MostChannels));
  }
  if (info.frames != SF_COUNT_MAX && std::chrono::seconds(info.frames / rate_) > LongestAudio) {
    throw InputError(path_, fmt::format("longer than the limit of {} hours", LongestAudio.count()));
  }
  channels_ = static_cast<std::size_t>(info.channels);
  choose_channel();
  if (rate_ != SampleRate) {
    resampler_.reset(soxr_create(rate_, SampleRate, 1, nullptr, nullptr, nullptr, nullptr));
  }
}

// Loudness is judged from sample to sample, so that hum and DC on a dead channel do not count.
void AudioReader::choose_channel() {
  std::array<double, MostChannels> activity{};
  std::array<double, MostChannels> loudest{};
  const auto lag = static_cast<std::size_t>(std::max(1, rate_ / 6000)) * channels_;
  while (const std::size_t frames = read_frames(static_cast<std::size_t>(rate_) / 10)) {
    if (interrupted()) break;
    for (std::size_t channel = 0; channel < channels_; ++channel) {
      double sum = 0;
      double squares = 0;
      for (std::size_t at = channel; at < frames * channels_; at += channels_) {
        const double value = interleaved_[at];
        const double step = at < lag ? 0 : value - interleaved_[at - lag];
        sum += value;
        squares += value * value;
        activity.at(channel) += step * step;
      }
      const auto count = static_cast<double>(frames);
      loudest.at(channel) = std::max(loudest.at(channel), (squares - sum * sum / count) / count);
    }
  }
  channel_ = static_cast<std::size_t>(std::max_element(activity.begin(), activity.end()) -
                                      activity.begin());
  level_ = std::sqrt(loudest.at(channel_));
  frames_ = std::exchange(frames_read_, 0);
  sf_seek(file_.get(), 0, SEEK_SET);
}

std::size_t AudioReader::read_frames(std::size_t count) {
  interleaved_.resize(count * channels_);
  const sf_count_t frames = std::max<sf_count_t>(
      0, sf_readf_float(file_.get(), interleaved_.data(), static_cast<sf_count_t>(count)));
  frames_read_ += frames;
  for (float& value : interleaved_)
    value = std::isfinite(value) ? std::clamp(value, -1e6F, 1e6F) : 0;
  return static_cast<std::size_t>(frames);
}

const Samples& AudioReader::next_block() {
  for (;;) {
    mono_.resize(read_frames(BlockFrames));
    for (std::size_t at = 0; at < mono_.size(); ++at) {
      mono_[at] = interleaved_[at * channels_ + channel_];
    }
    if (!resampler_) return mono_;
    // With no input, the resampler gives up what it holds.
    block_.resize(2 * BlockFrames * SampleRate / static_cast<std::size_t>(rate_));
    std::size_t made = 0;
    soxr_process(resampler_.get(), mono_.empty() ? nullptr : mono_.data(), mono_.size(), nullptr,
                 block_.data(), block_.size(), &made);
    block_.resize(made);
    if (made > 0 || mono_.empty()) return block_;
  }
}

double AudioReader::share_read() const {
  return frames_ == 0 ? 1 : static_cast<double>(frames_read_) / static_cast<double>(frames_);
}

// libsndfile does not report a write that fails as it closes a FLAC file, so it writes through
// this.
struct AudioWriter::Sink {
  static Sink& of(void* self) { return *static_cast<Sink*>(self); }

  static sf_count_t seek(sf_count_t offset, int from, void* self) {
    return lseek(of(self).descriptor, offset, from);
  }
  static sf_count_t tell(void* self) { return seek(0, SEEK_CUR, self); }
  static sf_count_t length(void* self) {
    struct stat status {};
    return fstat(of(self).descriptor, &status) == 0 ? status.st_size : 0;
  }
  static sf_count_t read(void* bytes, sf_count_t count, void* self) {
    return ::read(of(self).descriptor, bytes, static_cast<std::size_t>(count));
  }
  static sf_count_t write(const void* bytes, sf_count_t count, void* self) {
    sf_count_t done = 0;
    while (done < count && of(self).error == 0) {
      const ssize_t more = ::write(of(self).descriptor, static_cast<const char*>(bytes) + done,
                                   static_cast<std::size_t>(count - done));
      if (more < 0) of(self).error = errno;
      done += std::max<ssize_t>(more, 0);
    }
    return done;
  }

  explicit Sink(const std::string& path)
      : descriptor(open(path.c_str(), O_RDWR | O_TRUNC | O_CLOEXEC)),
        error(descriptor < 0 ? errno : 0) {}
  Sink(const Sink&) = delete;
  Sink& operator=(const Sink&) = delete;
  ~Sink() { close(descriptor); }

  int descriptor;
  int error;
  SF_VIRTUAL_IO calls = {length, seek, read, write, tell};
};

AudioWriter::AudioWriter(OutputFile& file, const std::string& extension)
    : path_(file.path()),
      sink_(std::make_shared<Sink>(file.working_path())),
      file_(nullptr, sf_close) {
  SF_INFO info{};
  info.samplerate = SampleRate;
  info.channels = 1;
  info.format = writable_formats().at(extension) | SF_FORMAT_PCM_16;
  file_.reset(sf_open_virtual(&sink_->calls, SFM_WRITE, &info, sink_.get()));
  require_written();
  if (!file_) throw InputError(path_, std::string("cannot write it: ") + sf_strerror(nullptr));
}

void AudioWriter::write(const Samples& samples) {
  const auto count = static_cast<sf_count_t>(samples.size());
  const bool taken = sf_write_float(file_.get(), samples.data(), count) == count;
  require_written();
  if (!taken) throw InputError(path_, std::string("cannot write it: ") + sf_strerror(file_.get()));
}

void AudioWriter::finish() {
  const bool closed = sf_close(file_.release()) == 0;
  require_written();
  if (!closed) throw InputError(path_, "cannot finish writing it");
}

void AudioWriter::require_written() const {
  if (sink_->error != 0)
    throw InputError(path_, std::string("cannot write it: ") + std::strerror(sink_->error));
}

}  // namespace scope88
