#pragma once

#include <memory>
#include <vector>

#include "core/bytes.h"
#include "drivers/dnp/print_mode.h"

namespace ribbon::dnp {

/// What the printer makes in one pass: one print, or a pair.
class Panel {
 public:
  using Pages = std::vector<std::shared_ptr<const Page>>;

  /// The printer that it is for.
  struct Target {
    Version firmware = newest;
    MediaCode ribbon = 0;
    bool rewinds = false;
  };

  /// Two pages only if the mode pairs on that ribbon. Throws DocumentError for a page that does not
  /// have the size of the canvas.
  Panel(const PrintMode& mode, Target target, Pages pages);

  /// For IMAGE MULTICUT.
  [[nodiscard]] int size_code() const;
  /// It uses half of the ribbon's panel, and the printer winds back for the other half.
  [[nodiscard]] bool is_rewound() const;
  /// The printer's lifetime counter may count it as more than one print.
  [[nodiscard]] bool is_large() const;
  [[nodiscard]] bool needs_both_buffers() const;

  /// The whole job, from its settings to START.
  void write(const ByteSink& sink) const;

 private:
  [[nodiscard]] std::string settings() const;
  [[nodiscard]] std::string free_cut() const;
  [[nodiscard]] int rows() const;
  void write_plane(int channel, const ByteSink& sink) const;

  PrintMode mode_;
  Target target_;
  const Pairing* pairing_;  ///< Not null if two of its prints fit, even if it has only one.
  Pages pages_;
};

}  // namespace ribbon::dnp
