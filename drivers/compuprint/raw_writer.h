#pragma once

#include "drivers/compuprint/language.h"
#include "drivers/compuprint/raw_reader.h"

namespace ribbon::compuprint {

/// Writes the part of a raw job from the reader's position to `end`, which is about one form.
class RawWriter {
 public:
  RawWriter(Stream& out, RawReader& reader, CommandSet set, const Form& form)
      : out_(out), reader_(reader), set_(set), language_(language_of(set)), form_(form) {}

  /// Passes the job's bytes on. It adds only the queue's form length, and what keeps a letter from
  /// acting as a control code.
  void copy(std::size_t end);
  /// Passes on the characters, images and styles, but makes every move itself, so that the print
  /// lands `offset` from where it would. The paper is at `paper_y`; returns where it is left.
  int lay_out(std::size_t end, Offset offset, int paper_y, bool ends_job);

  /// The length that feeds must make up to finish the form, or 0 if a form feed will do.
  [[nodiscard]] int length_by_feeds() const;

 private:
  using Kind = RawItem::Kind;

  void pass_on(const RawItem& item);
  [[nodiscard]] bool length_is_ours() const;
  void set_length();
  void end_form(int y);
  void place(const RawItem& item);
  void place_image(const RawItem& item, RawImage image);
  void move_head(int x);
  void move_paper(int y);
  void return_head();

  Stream& out_;
  RawReader& reader_;
  CommandSet set_;
  const Language& language_;
  const Form& form_;
  bool laying_out_ = false;
  bool length_set_ = false;
  bool upper_letters_ = false;

  Offset offset_;
  int paper_y_ = 0;
  int head_x_ = 0;
  bool head_is_estimated_ = false;  ///< The widths of proportional letters are unknown.
  bool line_begun_ = false;
};

}  // namespace ribbon::compuprint
