#pragma once

#include "core/driver.h"
#include "drivers/mitsubishi/print_mode.h"

namespace ribbon::mitsubishi {

using JobId = std::uint16_t;

/// IDs count upwards and skip 0, which stands for no job.
constexpr JobId following(JobId id) { return id == 0xFFFF ? 1 : static_cast<JobId>(id + 1); }

/// One printer job: a sheet, or two that share a panel of the ribbon.
class Panel {
 public:
  using Pages = std::vector<std::shared_ptr<const Page>>;

  /// Throws Error unless each page is a picture of the format's canvas.
  Panel(PrintMode mode, Tables tables, Pages pages);

  [[nodiscard]] const PrintMode& mode() const { return mode_; }
  [[nodiscard]] int sheets() const { return static_cast<int>(pages_.size()); }
  [[nodiscard]] int rows_for_memory_check() const;

  /// `deck` is 0 for the lower or only one.
  [[nodiscard]] Bytes header(JobId id, int deck = 0, bool s_variant = false) const;
  /// What follows the header, in pieces of at most 256 KiB.
  void write_planes(const ByteSink& sink) const;
  /// How many bytes write_planes() gives.
  [[nodiscard]] std::size_t planes_length() const;

  /// Pages are compared as objects, and not dot by dot.
  friend bool operator==(const Panel&, const Panel&) = default;

 private:
  [[nodiscard]] int rows() const;
  [[nodiscard]] int matte_rows() const { return rows() + mode_.model->extra_matte_rows; }
  [[nodiscard]] Cut cut() const;
  [[nodiscard]] Pages corrected_pages() const;

  PrintMode mode_;
  Tables tables_;
  Pages pages_;
};

/// The pages of as many of the next sheets as could share a panel.
Panel::Pages next_pages(SheetFeed& feed, const PrintMode& mode);

}  // namespace ribbon::mitsubishi
