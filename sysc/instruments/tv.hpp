// A monochrome TV. It knows nothing of the card that drives it: only sync and video come in.
//
// Both sweeps free-run a little slow. A sync pulse that comes late enough in a sweep starts the
// next one early, which is how a simple set locks. Without such pulses the picture tears or rolls.
#pragma once

#include <optional>

#include "models/media/picture.hpp"
#include "sysc/bus/signal_registry.hpp"

namespace scope88 {

struct TvControls {
  // Shows the retrace too: every sweep of a frame, from one leading edge of sync to the next.
  bool whole_raster = false;
  // The horizontal hold is turned until it lets go, and sweeps take this long.
  std::optional<Time> torn_sweep;
};

class Tv : public Instrument {
 public:
  // The order in which to attach its two signals.
  enum Channel : std::uint16_t { SyncN, Video };

  // The hold ranges take in every sweep rate that the VTI's jumpers and usual bus clocks give.
  static constexpr Time ShortestSweep = 54us;
  static constexpr Time FreeSweep = 70us;
  static constexpr int ShortestFrame = 250;
  static constexpr int FreeFrame = 293;
  // A pulse this long charges the vertical integrator.
  static constexpr Time VerticalPulse = 20us;

  // A pixel is one sweep high. Its brightness is the mean of video over it.
  static constexpr int PixelsPerMicrosecond = 14;
  static constexpr int Width = 736;
  static constexpr int Height = 256;
  // The picture starts this far after the leading edge of horizontal sync,
  static constexpr int HiddenPixels = 128;
  // and this many sweeps after the first sweep of vertical sync.
  static constexpr int HiddenSweeps = 20;

  explicit Tv(TvControls controls = {});
  // Takes sync from the card of this name, and video from it or from the test clip's signal.
  void connect(SignalRegistry& registry, const std::string& card, const Signal* clip = nullptr);

  void observe(const std::vector<Change>& changes, Time until) override;

  [[nodiscard]] bool has_whole_frame() const { return flybacks_ >= 2; }
  // Whether, in the last whole frame, a sweep began without sync or sync came in mid-sweep; and
  // the same for the frame and vertical sync.
  [[nodiscard]] bool tears() const { return !has_whole_frame() || finished_.tore; }
  [[nodiscard]] bool rolls() const { return !has_whole_frame() || finished_.rolled; }
  // The last whole frame, or else as much as has been drawn.
  [[nodiscard]] Picture picture() const;

 private:
  // The whole raster.
  struct Frame {
    Frame();

    Picture picture;
    int sweeps = 0;
    Time longest_sweep{};
    bool tore = false;
    bool rolled = false;
  };

  void on_sync(Time time, bool sync_n);
  void run_to(Time time);
  void paint_to(Time time);
  void start_sweep(Time time);

  TvControls controls_;
  Frame drawing_;
  Frame finished_;
  Time sweep_start_{};
  Time painted_to_{};
  Time sync_start_ = Never;
  int flybacks_ = 0;
  bool video_ = false;
  bool sync_n_ = true;
  bool flyback_due_ = false;
};

}  // namespace scope88
