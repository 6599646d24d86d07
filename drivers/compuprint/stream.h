#pragma once

#include <initializer_list>
#include <string_view>

#include "core/bytes.h"

namespace ribbon::compuprint {

constexpr std::uint8_t ascii_lf = 0x0A;
constexpr std::uint8_t ascii_ff = 0x0C;
constexpr std::uint8_t ascii_cr = 0x0D;
constexpr std::uint8_t ascii_so = 0x0E;
constexpr std::uint8_t ascii_si = 0x0F;
constexpr std::uint8_t ascii_dc1 = 0x11;
constexpr std::uint8_t ascii_dc2 = 0x12;
constexpr std::uint8_t ascii_dc3 = 0x13;
constexpr std::uint8_t ascii_dc4 = 0x14;
constexpr std::uint8_t ascii_can = 0x18;
constexpr std::uint8_t ascii_esc = 0x1B;
constexpr std::uint8_t ascii_fs = 0x1C;

/// A command's parameter.
constexpr std::uint8_t low_byte(int value) { return static_cast<std::uint8_t>(value); }
constexpr std::uint8_t high_byte(int value) { return static_cast<std::uint8_t>(value >> 8); }

/// The bytes of one form, with what it takes to break off at any of them: where each command lies,
/// and where the paper is by then.
class Stream {
 public:
  Stream() = default;
  /// For bytes that another program wrote. The printer may be up to `in_doubt` bytes short of the
  /// end of a command when they start.
  static Stream raw(std::size_t in_doubt = 0);

  /// Characters, and control codes of one byte.
  void put(std::uint8_t byte) { bytes_.push_back(byte); }
  /// NULs, which a printer ignores unless it is inside a command.
  void pad(std::size_t count) { bytes_.insert(bytes_.end(), count, 0); }
  void escape(std::string_view name, std::initializer_list<std::uint8_t> parameters = {},
              ByteView image = {});
  /// A whole command, whose parameters start at `name_size`.
  void command(ByteView bytes, std::size_t name_size);
  /// What stands in for the last command's parameters if it is broken off, where NUL will not do.
  void set_filler(std::uint8_t filler) { commands_.back().filler = filler; }
  /// The bytes so far have printed a line, or moved the paper by `distance`.
  void mark_paper_use(int distance = 0);
  /// The form was begun before the first of these bytes.
  void mark_used_already() { uses_.push_back({0, 0}); }
  /// The bytes so far leave the paper at a top of form. Only a reset may follow.
  void mark_done() { done_at_ = bytes_.size(); }

  /// Drops what follows the first `arrived` bytes, and brings the printer out of the command it is
  /// in with its pending line discarded. Bytes up to `offered` may have arrived as well.
  void break_off(std::size_t arrived, std::size_t offered);

  [[nodiscard]] const Bytes& bytes() const { return bytes_; }
  [[nodiscard]] bool is_raw() const { return raw_; }
  /// How far the paper has moved.
  [[nodiscard]] int y() const { return uses_.empty() ? 0 : uses_.back().y; }
  [[nodiscard]] bool uses_paper() const { return !uses_.empty(); }
  /// How many bytes it takes to touch the form, and to finish it.
  [[nodiscard]] std::size_t touched_at() const { return uses_.empty() ? done_at_ : uses_[0].end; }
  [[nodiscard]] std::size_t done_at() const { return done_at_; }
  /// Of the first `size` bytes, how many have had their effect on the paper.
  [[nodiscard]] std::size_t line_start(std::size_t size) const;
  /// How many more it takes to end the command that they end in.
  [[nodiscard]] std::size_t rest_of_command(std::size_t size) const;

 private:
  struct Command {
    std::size_t begin, parameters, end;
    std::uint8_t filler = 0;
  };
  struct PaperUse {
    std::size_t end;
    int y;
  };

  Bytes bytes_;
  std::vector<Command> commands_;
  std::vector<PaperUse> uses_;
  std::size_t done_at_ = 0;
  std::size_t padding_ = 0;  ///< Enough to end any command that the printer may be in.
  bool raw_ = false;
};

}  // namespace ribbon::compuprint
