#include "imaging/planes.h"

#include <gtest/gtest.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <random>

#include "core/bytes.h"

namespace ribbon::imaging {
namespace {

/// Random rows with random gaps, hard against a page that faults when it is touched.
class GuardedRows {
 public:
  GuardedRows(PixelSize size, std::minstd_rand& random) {
    const auto coin = [&] { return (random() >> 8) % 2 == 0; };
    const int stride = size.width + (coin() ? 0 : static_cast<int>(random() % 70));
    const std::size_t used = static_cast<std::size_t>(stride) * (size.height - 1) + size.width;
    const std::size_t page = sysconf(_SC_PAGESIZE);
    const std::size_t open = (used + page - 1) / page * page;
    void* pages = mmap(nullptr, open + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    mapping_ = {static_cast<std::uint8_t*>(pages), open + 2 * page};
    open_ = mapping_.subspan(page, open);
    EXPECT_EQ(mprotect(open_.data(), open, PROT_READ | PROT_WRITE), 0);
    std::ranges::generate(open_, [&] { return static_cast<std::uint8_t>(random() >> 8); });
    expected_.assign(open_.begin(), open_.end());
    rows_ = {&open_[coin() ? 0 : open - used], stride};
    if (coin()) rows_ = {rows_.at(0, size.height - 1), -stride};
  }
  GuardedRows(const GuardedRows&) = delete;
  GuardedRows& operator=(const GuardedRows&) = delete;
  ~GuardedRows() { munmap(mapping_.data(), mapping_.size()); }

  [[nodiscard]] SourceRows source() const { return {rows_.first, rows_.stride}; }
  [[nodiscard]] TargetRows target() const { return rows_; }
  [[nodiscard]] std::uint8_t& expected(int x, int y) {
    return expected_[rows_.at(x, y) - open_.data()];
  }
  /// The gaps and the margins count too.
  [[nodiscard]] bool is_as_expected() const { return std::ranges::equal(open_, expected_); }

 private:
  std::span<std::uint8_t> mapping_, open_;
  Bytes expected_;
  TargetRows rows_;
};

class Planes : public ::testing::Test {
 protected:
  /// Every remainder of every SIMD block, alone and after whole blocks, and cameras' widths.
  void for_awkward_sizes(const auto& check) {
    std::vector<int> widths{1181, 1748, 3024, 4031};
    for (int width = 1; width <= 200; ++width) widths.push_back(width);
    for (const int width : widths) {
      for (const int height : {1, 2 + static_cast<int>(random_() % 34)}) {
        ASSERT_TRUE(check(PixelSize{width, height})) << width << " x " << height;
      }
    }
  }

  static void for_each_pixel(PixelSize size, const auto& visit) {
    for (int y = 0; y < size.height; ++y) {
      for (int x = 0; x < size.width; ++x) visit(x, y);
    }
  }

  std::minstd_rand random_{1904};
};

TEST_F(Planes, AreCopiedAndMirroredWithinTheirBounds) {
  for_awkward_sizes([&](PixelSize size) {
    GuardedRows from(size, random_), copy(size, random_), mirror(size, random_);
    for_each_pixel(size, [&](int x, int y) {
      copy.expected(x, y) = mirror.expected(size.width - 1 - x, y) = from.expected(x, y);
    });
    copy_plane(from.source(), copy.target(), size);
    mirror_plane(from.source(), mirror.target(), size);
    return copy.is_as_expected() && mirror.is_as_expected();
  });
}

TEST_F(Planes, AreTransposedWithinTheirBounds) {
  for_awkward_sizes([&](PixelSize size) {
    GuardedRows from(size, random_), to({size.height, size.width}, random_);
    for_each_pixel(size, [&](int x, int y) { to.expected(y, x) = from.expected(x, y); });
    transpose_plane(from.source(), to.target(), size);
    return to.is_as_expected();
  });
}

TEST_F(Planes, AreSplitAndMergedWithinTheirBounds) {
  for (const int channels : {1, 3, 4}) {
    for_awkward_sizes([&](PixelSize size) {
      const PixelSize interleaved{size.width * channels, size.height};
      GuardedRows from(interleaved, random_), merged(interleaved, random_);
      std::vector<std::unique_ptr<GuardedRows>> planes;
      std::vector<TargetRows> targets;
      std::vector<SourceRows> sources;
      for (int c = 0; c < channels; ++c) {
        GuardedRows& plane = *planes.emplace_back(std::make_unique<GuardedRows>(size, random_));
        targets.push_back(plane.target());
        sources.push_back(plane.source());
        for_each_pixel(size, [&](int x, int y) {
          const int sample = x * channels + c;
          plane.expected(x, y) = merged.expected(sample, y) = from.expected(sample, y);
        });
      }
      split_planes(from.source(), targets, size);
      merge_planes(sources, merged.target(), size);
      return merged.is_as_expected() &&
             std::ranges::all_of(planes, [](const auto& plane) { return plane->is_as_expected(); });
    });
  }
}

}  // namespace
}  // namespace ribbon::imaging
