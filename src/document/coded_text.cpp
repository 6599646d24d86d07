#include "document/coded_text.h"

#include <utility>

namespace ribbon::document {
namespace {

bool is_named(std::string_view command, std::string_view names) {
  return command.size() > 1 && command[0] == '\033' &&
         names.find(command[1]) != std::string_view::npos;
}

bool is_usual_control(char32_t code) {
  constexpr std::u32string_view usual = U"\a\b\t\n\v\f\r\x0E\x0F\x11\x12\x14\x18\x1A\x1B";
  return usual.find(code) != std::u32string_view::npos;
}

}  // namespace

Dialect dialect_of(std::string_view data, Dialect spoken) {
  if (spoken != Dialect::oki) return spoken;
  bool own = false;
  bool alien = false;
  bool after_command = false;
  split_at_codes(
      data, Dialect::oki,
      [&](std::string_view text) {
        // What ESC/P would take for a parameter.
        if (std::exchange(after_command, false) && !text.empty() &&
            static_cast<unsigned char>(text[0]) < '\a') {
          alien = true;
        }
      },
      [&](std::string_view command, const Sequence& sequence) {
        alien = alien || sequence.kind != Sequence::Kind::command;
        own = own || is_named(command, "%INRUXYimn");
        after_command = true;
      });
  return own && !alien ? Dialect::oki : Dialect::escp;
}

bool is_printer_job(std::string_view head, Dialect spoken, bool has_encoding) {
  if (dialect_of(head, spoken) != spoken) return false;
  bool lays_out = spoken == Dialect::oki;
  int balance = 0;
  std::u32string text;
  split_at_codes(
      head, spoken,
      [&](std::string_view part) {
        for (const unsigned char code : part) {
          if (code != 0) text += code;
        }
      },
      [&](std::string_view command, const Sequence& sequence) {
        const bool known = sequence.kind == Sequence::Kind::command;
        // An image may reach beyond the head of the file, but hardly as the first command.
        const bool trusted = sequence.size == command.size() || balance > 0;
        const bool resets = !has_encoding && is_named(command, "@");
        lays_out =
            lays_out || (known && trusted && (resets || is_named(command, "$&(*.BCDJKLNQYZ\\jl")));
        balance += known ? 1 : -1;
      });
  return lays_out && balance > 0 && (text.empty() || reads_as_text(text));
}

std::u32string oki_as_escp(std::u32string_view command) {
  static constexpr std::pair<std::u32string_view, std::u32string_view> equals[] = {
      {U"i", U"E"},  {U"j", U"F"},  {U"m", U"G"},  {U"n", U"H"},   {U"X", U"-1"},  {U"Y", U"-0"},
      {U"U", U"W1"}, {U"R", U"W0"}, {U"N", U"P"},  {U"H", U"P"},   {U"B", U"M"},   {U"E", U"M"},
      {U"6", U"2"},  {U"8", U"0"},  {U"I", U"x1"}, {U"%U", U"U1"}, {U"%B", U"U0"},
  };
  for (const auto& [oki, escp] : equals) {
    if (command.substr(1) == oki) return U'\033' + std::u32string(escp);
  }
  // Both count in 1/120 in, and ESC + and ESC J in 1/360 and 1/180.
  if (command.size() == 5 && command[2] == '9' && command[3] == 0 && command[4] <= 85) {
    return {U'\033', U'+', command[4] * 3};
  }
  if (command.size() == 4 && command.substr(1, 2) == U"%5" && command[3] <= 170) {
    return {U'\033', U'J', command[3] * 3 / 2};
  }
  return U"\033~";
}

bool reads_as_text(std::u32string_view text) {
  std::size_t odd = 0;
  std::size_t nuls = 0;
  std::size_t upper = 0;
  std::size_t blanks = 0;
  for (const char32_t code : text) {
    if (code == 0) ++nuls;
    if (code == 0xFFFD || code == 0x7F || (code < ' ' && !is_usual_control(code))) ++odd;
    if (code >= 0x80 && code <= 0xFF) ++upper;
    if (code == ' ' || code == '\n' || code == '\r') ++blanks;
  }
  // Some programs pad their records with NULs, which printers skip.
  const std::size_t rest = text.size() - nuls;
  const bool padded = (odd - nuls) * 200 <= rest && upper * 4 < rest && blanks * 100 > rest &&
                      text.find_first_of(U"\r\n") != std::u32string_view::npos;
  if (padded) return true;
  // A pale picture has a few odd bytes in its header, and then neither words nor lines.
  if (odd > 0 && blanks * 500 < text.size() && upper * 2 > text.size()) return false;
  // In compressed data one byte in fifteen is odd, and every other one is in the upper half.
  const std::size_t one_in = upper * 3 > text.size() ? 100 : 25;
  return odd <= 2 + text.size() / one_in && odd * 3 < text.size();
}

}  // namespace ribbon::document
