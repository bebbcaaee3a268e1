#include "sysc/instruments/tv.hpp"

#include <algorithm>
#include <utility>

namespace scope88 {
namespace {

// Sync is lost on the set if it is this narrow, or this close behind the pulse before.
constexpr Time NarrowestPulse = 1us;
constexpr Time Retrace = 10us;
constexpr int VerticalRetrace = 15;

constexpr std::int64_t White = 255;
constexpr int RasterWidth = Tv::FreeSweep / 1us * Tv::PixelsPerMicrosecond;

// The beam's distance from the start of its sweep, in 255ths of a pixel.
std::int64_t beam_position(Time since_sync) {
  constexpr std::int64_t Microsecond = Time{1us}.count();
  return std::min(
      (since_sync.count() * Tv::PixelsPerMicrosecond * White + Microsecond / 2) / Microsecond,
      RasterWidth * White);
}

}  // namespace

Tv::Frame::Frame()
    : picture{RasterWidth, FreeFrame,
              std::vector<std::uint8_t>(std::size_t{RasterWidth} * FreeFrame)} {}

Tv::Tv(TvControls controls) : controls_(controls) {}

void Tv::connect(SignalRegistry& registry, const std::string& card, const Signal* clip) {
  registry.attach(*this, {&registry.find(card + ".sync_n"),
                          clip != nullptr ? clip : &registry.find(card + ".video")});
}

void Tv::observe(const std::vector<Change>& changes, Time until) {
  for (const Change& change : changes) {
    run_to(change.time);
    if (change.channel == SyncN) {
      on_sync(change.time, change.level.value != 0);
    } else {
      video_ = change.level.value != 0;
    }
  }
  run_to(until);
}

Picture Tv::picture() const {
  const Frame& frame = has_whole_frame() ? finished_ : drawing_;
  if (!controls_.whole_raster) return frame.picture.part(HiddenPixels, HiddenSweeps, Width, Height);
  const auto width = static_cast<int>((beam_position(frame.longest_sweep) + White - 1) / White);
  return frame.picture.part(0, 0, std::max(width, 1), std::max(frame.sweeps, 1));
}

void Tv::on_sync(Time time, bool sync_n) {
  sync_n_ = sync_n;
  if (!sync_n) {
    sync_start_ = time;
    if (time - sweep_start_ >= ShortestSweep && !controls_.torn_sweep) start_sweep(time);
    return;
  }
  if (sync_start_ == Never) return;
  if (time - sync_start_ >= NarrowestPulse && sync_start_ - sweep_start_ > Retrace)
    drawing_.tore = true;
  if (time - sync_start_ < VerticalPulse) return;
  // A set that is warm takes the first vertical pulse that it gets.
  if (drawing_.sweeps >= ShortestFrame || flybacks_ == 0) {
    flyback_due_ = true;
  } else if (drawing_.sweeps > VerticalRetrace) {
    drawing_.rolled = true;
  }
}

void Tv::run_to(Time time) {
  const Time free_sweep = controls_.torn_sweep.value_or(FreeSweep);
  while (time - sweep_start_ > free_sweep) {
    paint_to(sweep_start_ + free_sweep);
    drawing_.tore = true;
    start_sweep(sweep_start_ + free_sweep);
  }
  paint_to(time);
}

// Sync is blacker than black, whatever video is.
void Tv::paint_to(Time time) {
  if (video_ && sync_n_) {
    std::uint8_t* pixels =
        &drawing_.picture.pixels[static_cast<std::size_t>(drawing_.sweeps) * RasterWidth];
    const std::int64_t end = beam_position(time - sweep_start_);
    for (std::int64_t at = beam_position(painted_to_ - sweep_start_); at < end;) {
      const std::int64_t pixel = at / White;
      const std::int64_t covered = std::min(end, (pixel + 1) * White) - at;
      pixels[pixel] = static_cast<std::uint8_t>(pixels[pixel] + covered);
      at += covered;
    }
  }
  painted_to_ = time;
}

void Tv::start_sweep(Time time) {
  drawing_.longest_sweep = std::max(drawing_.longest_sweep, time - sweep_start_);
  sweep_start_ = time;
  if (++drawing_.sweeps < FreeFrame && !flyback_due_) return;
  drawing_.rolled = drawing_.rolled || !flyback_due_;
  finished_ = std::exchange(drawing_, Frame());
  flybacks_ = std::min(flybacks_ + 1, 2);
  flyback_due_ = false;
}

}  // namespace scope88
