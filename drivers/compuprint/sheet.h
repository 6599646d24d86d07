#pragma once

#include <memory>
#include <optional>

#include "core/page.h"
#include "drivers/compuprint/raw_job.h"

namespace ribbon::compuprint {

/// The bytes of one page, handed out a form at a time. Only a raw job has more than one.
class Sheet {
 public:
  explicit Sheet(std::shared_ptr<const Stream> form) : form_(std::move(form)) {}
  /// `page` is a RawPage.
  Sheet(std::shared_ptr<const Page> page, const Printer& printer, const Form& form,
        bool closing_form_feed);

  [[nodiscard]] bool is_raw() const { return raw_.has_value(); }
  [[nodiscard]] const Bytes& bytes() const;
  [[nodiscard]] bool done() const { return raw_ ? raw_->done() : taken_; }
  Stream next_form();

  /// Where the next form starts in bytes().
  [[nodiscard]] std::size_t position() const { return raw_ ? raw_->position() : 0; }
  void skip_to(std::size_t position);
  /// What the next form relies on from those before it, for a printer that has been reset.
  [[nodiscard]] Stream settings() const;

  struct Reentry {
    Stream preamble;
    std::size_t line_start;
  };
  /// How to go on with a raw job's next form after `sent` of its bytes, whether or not the printer
  /// has been switched off since: drop the line under way, restore the settings, and start that
  /// line again.
  [[nodiscard]] Reentry reenter_form(std::size_t sent) const;

 private:
  std::shared_ptr<const Stream> form_;
  bool taken_ = false;
  std::shared_ptr<const Page> page_;
  std::optional<RawJob> raw_;
};

}  // namespace ribbon::compuprint
