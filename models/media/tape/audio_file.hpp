// Audio files as streams of mono samples at one rate. These throw InputError.
#pragma once

#include <memory>
#include <vector>

#include "models/base/time.hpp"
#include "models/media/output_file.hpp"

struct sf_private_tag;
struct soxr;

namespace scope88 {

constexpr int SampleRate = 48'000;
constexpr std::chrono::hours LongestAudio{6};

using Samples = std::vector<float>;
using SoundFile = std::unique_ptr<sf_private_tag, int (*)(sf_private_tag*)>;

bool is_audio_extension(const std::string& extension);
bool starts_like_audio(const std::string& path);

class AudioReader {
 public:
  // Reads the file through once, to find its loudest channel.
  explicit AudioReader(std::string path);

  // The next samples of that channel at SampleRate. Empty at the end.
  const Samples& next_block();

  [[nodiscard]] double share_read() const;
  // The RMS of the loudest tenth of a second, without its DC.
  [[nodiscard]] double level() const { return level_; }

 private:
  void choose_channel();
  std::size_t read_frames(std::size_t count);

  std::string path_;
  SoundFile file_;
  std::unique_ptr<soxr, void (*)(soxr*)> resampler_;
  int rate_ = 0;
  std::size_t channels_ = 0;
  std::size_t channel_ = 0;
  double level_ = 0;
  std::int64_t frames_ = 0;
  std::int64_t frames_read_ = 0;
  Samples interleaved_;
  Samples mono_;
  Samples block_;
};

// 16-bit mono, in the format that `extension` names.
class AudioWriter {
 public:
  AudioWriter(OutputFile& file, const std::string& extension);

  void write(const Samples& samples);
  void finish();

 private:
  struct Sink;

  void require_written() const;

  std::string path_;
  std::shared_ptr<Sink> sink_;
  SoundFile file_;
};

}  // namespace scope88
