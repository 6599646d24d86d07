#pragma once

#include "core/driver.h"
#include "drivers/mitsubishi/recipe.h"

namespace ribbon::mitsubishi {

using JobId = std::uint16_t;

/// IDs count upwards and skip 0, which stands for no job.
constexpr JobId following(JobId id) { return id == 0xFFFF ? 1 : static_cast<JobId>(id + 1); }

/// One printer job: a sheet, or two 4x6 sheets that share a panel of the ribbon.
class Panel {
 public:
  using Pages = std::vector<std::shared_ptr<const Page>>;

  /// Throws Error unless each page is a picture of the format's canvas.
  Panel(Recipe recipe, Pages pages);

  [[nodiscard]] int sheets() const { return static_cast<int>(pages_.size()); }
  [[nodiscard]] int columns() const { return recipe_.format.columns; }
  [[nodiscard]] int rows() const;
  [[nodiscard]] bool matte() const { return recipe_.matte; }
  /// How many bytes write() gives.
  [[nodiscard]] std::size_t length() const;

  /// The header, then each plane in pieces of at most 256 KiB.
  void write(JobId id, const ByteSink& sink) const;

 private:
  [[nodiscard]] Bytes header(JobId id) const;

  Recipe recipe_;
  Pages pages_;
};

/// The pages of as many of the next sheets as can share a panel.
Panel::Pages next_pages(SheetFeed& feed, const Recipe& recipe);

}  // namespace ribbon::mitsubishi
