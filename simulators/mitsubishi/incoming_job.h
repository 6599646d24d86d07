#pragma once

#include "simulators/common/simulator.h"
#include "simulators/mitsubishi/head.h"
#include "simulators/mitsubishi/header.h"

namespace ribbon::simulators::d70_family {

/// The planes of one job, arriving in pieces of any size.
class IncomingJob {
 public:
  /// Unless `wanted`, the bytes that the header announces are only counted off. Unless `drawn`,
  /// the dots are too, and each sheet is one white pixel.
  IncomingJob(const Header& header, bool wanted, bool drawn, Environment& environment);

  /// Returns how many of the bytes belong to this job.
  std::size_t take(ByteView bytes);

  [[nodiscard]] const Header& header() const { return header_; }
  [[nodiscard]] bool wanted() const { return wanted_; }
  [[nodiscard]] std::uint64_t missing() const { return missing_; }
  /// The print, cut up and turned upright. Only for a wanted job with nothing missing.
  [[nodiscard]] std::vector<Image> sheets() const;

 private:
  void start_plane(int plane);
  std::size_t take_dots(ByteView bytes);
  std::size_t take_padding(ByteView bytes);
  void print_row();
  /// Only a plane's first breach is recorded.
  void object(std::string_view what);

  Header header_;
  bool wanted_;
  bool drawn_;
  Environment& environment_;
  std::uint64_t missing_;
  Image print_;  ///< As it lies under the head.

  int plane_ = 0;
  std::size_t dot_bytes_ = 0;  ///< Still to come in this plane, like the padding.
  std::size_t padding_ = 0;
  int row_ = 0;
  bool objected_ = false;
  Bytes row_bytes_;
  std::vector<std::uint16_t> energies_;
  std::optional<DyePass> pass_;
  std::optional<OverdriveWatch> watch_;
};

}  // namespace ribbon::simulators::d70_family
