#pragma once

#include <stdexcept>

#include "core/image.h"
#include "simulators/selphy/machines.h"

namespace ribbon::simulators::selphy {

/// Something that a real printer would lock up on.
class Breach : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Checks the content and order of a host's bytes, in pieces of any size, and collects the planes.
/// It knows nothing of time.
class JobReader {
 public:
  enum class Event { none, init, plane_header, last_plane, footer, reset };

  explicit JobReader(const Machine& machine) : machine_(&machine) {}

  /// Takes bytes from the front, up to the end of one command or plane. Throws Breach.
  Event take(ByteView& bytes);
  /// Throws Breach unless the bytes so far end with a whole job.
  void expect_end() const;

  [[nodiscard]] static bool is_reset(ByteView bytes);
  /// Part of a command or of a plane has come.
  [[nodiscard]] bool in_mid_transfer() const { return !command_.empty() || bytes_wanted_ > 0; }
  [[nodiscard]] Stock stock() const { return stock_; }
  [[nodiscard]] bool black_and_white() const { return black_and_white_; }
  [[nodiscard]] int planes_received() const { return planes_received_; }
  [[nodiscard]] bool footer_expected() const { return footer_expected_; }

  /// The sheet, upright, once its last plane has come. The planes are given up.
  Image develop();

 private:
  [[nodiscard]] std::size_t command_size() const;
  Event obey(const Bytes& command);
  void begin_job(const Bytes& command);
  void begin_plane(const Bytes& command);
  Event take_plane_data(ByteView& bytes);
  [[nodiscard]] Stock stock_asked_for(const Bytes& command) const;
  [[nodiscard]] Bytes proper_init(const Bytes& command) const;

  const Machine* machine_;
  Bytes command_;
  Stock stock_ = Stock::p;
  bool black_and_white_ = false;
  bool ycbcr_ = false;
  Image data_;
  int planes_expected_ = 0;
  int planes_received_ = 0;
  std::size_t bytes_wanted_ = 0;
  bool footer_expected_ = false;
};

}  // namespace ribbon::simulators::selphy
