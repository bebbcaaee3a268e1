#include "sysc/instruments/tv.hpp"

#include <map>

#include "tb/support/harness.hpp"

namespace scope88::test {
namespace {

struct Broadcast {
  bool horizontal_sync = true;
  bool vertical_sync = true;
  Time sweep = 63500ns;
  int frame = 262;
};

// A pattern generator: 262 sweeps of 63.5 us, with a bar from 30 to 31 us in sweeps 100 to 139.
std::unique_ptr<Tv> tv_after(int frames, Broadcast signal) {
  auto tv = std::make_unique<Tv>();
  std::vector<Change> changes = {{0us, Tv::SyncN, {1}}, {0us, Tv::Video, {0}}};
  const auto pulse = [&](Tv::Channel line, std::uint16_t level, Time start, Time length) {
    changes.push_back({start, line, {level}});
    changes.push_back({start + length, line, {static_cast<std::uint16_t>(1 - level)}});
  };
  Time start = 60us;
  for (int sweep = 0; sweep < 262 * frames + 10; ++sweep, start += signal.sweep) {
    if (sweep % signal.frame < 3 && signal.vertical_sync) {
      pulse(Tv::SyncN, 0, start, signal.sweep - 5500ns);
    } else if (signal.horizontal_sync) {
      pulse(Tv::SyncN, 0, start, 4700ns);
    }
    if (sweep % 262 >= 100 && sweep % 262 < 140) pulse(Tv::Video, 1, start + 30us, 1us);
  }
  tv->observe(changes, start);
  return tv;
}

Picture picture_after(int frames, Broadcast signal) { return tv_after(frames, signal)->picture(); }

// Where each lit row starts.
std::map<int, int> left_edges(const Picture& picture) {
  std::map<int, int> edges;
  for (int y = 0; y < picture.height; ++y) {
    for (int x = 0; x < picture.width; ++x) {
      if (picture.at(x, y) > 0) edges.emplace(y, x);
    }
  }
  return edges;
}

}  // namespace

TEST_CASE("The TV holds a broadcast picture still") {
  const std::map<int, int> edges = left_edges(picture_after(3, {}));
  CHECK(edges.size() == 40);
  for (const auto& [y, x] : edges) CHECK(x == 30 * 14 - Tv::HiddenPixels);
  CHECK(picture_after(4, {}).pixels == picture_after(3, {}).pixels);
}

TEST_CASE("The TV tears without horizontal sync") {
  const std::map<int, int> edges = left_edges(picture_after(3, {false, true}));
  REQUIRE(edges.size() > 10);
  CHECK(edges.begin()->second != std::next(edges.begin())->second);
}

TEST_CASE("The TV rolls without vertical sync") {
  const std::map<int, int> first = left_edges(picture_after(3, {true, false}));
  const std::map<int, int> second = left_edges(picture_after(4, {true, false}));
  REQUIRE((first.size() == 40 && second.size() == 40));
  CHECK(first.begin()->first != second.begin()->first);
  CHECK(first.begin()->second == second.begin()->second);
}

TEST_CASE("The TV knows when it is not locked, even to a picture that stands still twice over") {
  const auto state = [](Broadcast signal) {
    const auto tv = tv_after(8, signal);
    return std::string(tv->tears() ? "tears" : "") + (tv->rolls() ? "rolls" : "");
  };
  CHECK(state({}).empty());
  CHECK_THAT(state({false, true}), Catch::StartsWith("tears"));
  CHECK(state({true, false}) == "rolls");
  CHECK(state({true, true, 63500ns, 131}) == "rolls");
  CHECK_THAT(state({true, true, 31750ns}), Catch::StartsWith("tears"));
  CHECK_THAT(state({true, true, 71us}), Catch::StartsWith("tears"));
}

}  // namespace scope88::test
