#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "drivers/compuprint/form.h"
#include "drivers/compuprint/stream.h"

namespace ribbon::compuprint {

/// Follows a job in the printer's own language, far enough to know where its commands and its forms
/// end. It changes no byte.
class RawJob {
 public:
  /// `form` is the paper until the job says otherwise. The bytes must outlive this object.
  RawJob(ByteView bytes, CommandSet set, const Form& form, bool closing_form_feed);

  [[nodiscard]] bool done() const { return at_ == data_.size(); }
  [[nodiscard]] std::size_t position() const { return at_; }
  /// Up to where the paper is next at a top of form.
  Stream next_form();
  void skip_to(std::size_t position);
  /// Adds the commands that would bring a printer that has been reset to the state at position().
  /// In mid-form it leaves out those that would move the top of the form.
  void restore_settings(Stream& out, bool mid_form) const;

 private:
  enum class Effect { none, ink, line, feed, form_feed, setting };
  struct Item {
    std::string_view bytes;
    Effect effect = Effect::none;
    int distance = 0;
  };

  [[nodiscard]] Item item_at(std::size_t offset) const;
  [[nodiscard]] Item escp_item(std::string_view command) const;
  [[nodiscard]] static Item oki_item(std::string_view command);
  [[nodiscard]] bool rest_is_blank() const;
  /// Returns true if the item uses the paper.
  bool follow(const Item& item);
  void note_setting(std::string_view command);
  void set_up_paper(std::string_view command);

  std::string_view data_;
  bool oki_;
  bool continuous_;
  int first_length_;
  bool closing_form_feed_;

  std::size_t at_ = 0;
  int length_;
  int skip_ = 0;
  int unit_ = 1;
  int spacing_ = units_per_inch / 6;
  int y_ = 0;
  bool pending_ink_ = false;
  bool form_inked_ = false;
  /// Those before the first print are kept whole, since they depend on each other. Of later ones
  /// only the last of each name counts.
  std::vector<std::string_view> settings_;
  std::size_t opening_settings_ = 0;
  bool opening_ = true;
};

}  // namespace ribbon::compuprint
