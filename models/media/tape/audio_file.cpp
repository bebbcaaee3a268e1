#include "models/media/tape/audio_file.hpp"

#include <fmt/format.h>
#include <sndfile.h>
#include <soxr.h>

#include <algorithm>
#include <array>
#include <cmath>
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

AudioWriter::AudioWriter(OutputFile& file, const std::string& extension)
    : path_(file.path()), file_(nullptr, sf_close) {
  SF_INFO info{};
  info.samplerate = SampleRate;
  info.channels = 1;
  info.format = writable_formats().at(extension) | SF_FORMAT_PCM_16;
  file_.reset(sf_open(file.working_path().c_str(), SFM_WRITE, &info));
  if (!file_) throw InputError(path_, std::string("cannot write it: ") + sf_strerror(nullptr));
}

void AudioWriter::write(const Samples& samples) {
  const auto count = static_cast<sf_count_t>(samples.size());
  if (sf_write_float(file_.get(), samples.data(), count) != count) {
    throw InputError(path_, std::string("cannot write it: ") + sf_strerror(file_.get()));
  }
}

void AudioWriter::finish() {
  if (sf_close(file_.release()) != 0) throw InputError(path_, "cannot finish writing it");
}

}  // namespace scope88
