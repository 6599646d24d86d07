#pragma once

#include <array>
#include <chrono>

#include "core/page.h"
#include "imaging/sheet.h"

// What the program and a renderer say to each other, over a socket that is the renderer's standard
// input. The renderer starts with a greeting. Each message follows its length, and a drawn sheet's
// planes follow its reply. One more byte says that the renderer has let go of what it no longer
// needs.
namespace ribbon::renderer {

/// A renderer's first argument, since an upgrade replaces it under a running server. Raise the last
/// figure with any change to a message or to a type in one.
inline constexpr const char* protocol_version = RIBBON_VERSION "/2";

/// The fields of Protections. It shows that the renderer has started, so a failure before it cannot
/// be a document's fault.
using Greeting = std::array<std::uint8_t, 3>;
using MessageLength = std::uint32_t;

/// The statuses with which a renderer ends when it cannot reply.
inline constexpr int out_of_memory_status = 70;
inline constexpr int other_version_status = 71;

/// A document, and all that decides how it prints.
struct Subject {
  std::filesystem::path file;
  std::string format;
  std::string password;
  std::string driver_name;
  Ticket ticket;
};

struct Request {
  enum class Kind { check_codecs, count_pages, measure_page, draw_page, typeset_page };

  Kind kind = Kind::check_codecs;
  Subject subject;
  int page = 0;
  Canvas canvas;
  std::chrono::seconds processor_time{};
};

struct Reply {
  enum class Failure { none, document, password, option, shortage };

  Failure failure = Failure::none;
  std::string message;  ///< The failure's, or else a note for the user.
  int pages = 0;
  PictureInfo shape;  ///< Without its colour space, which is the guest's data.
  TextPage text;
  imaging::Sheet sheet;  ///< Its image is not encoded.
};

[[nodiscard]] std::string encode(const Request& request);
[[nodiscard]] std::string encode(const Reply& reply);
/// These throw std::exception for anything that encode() did not make.
[[nodiscard]] Request decode_request(const std::string& message);
[[nodiscard]] Reply decode_reply(const std::string& message);

/// Whether the renderer ends after this reply. Otherwise it tidies its memory and sends one byte.
[[nodiscard]] inline bool is_last(const Request& request, const Reply& reply) {
  return reply.failure != Reply::Failure::none ||
         (request.kind == Request::Kind::draw_page && reply.pages == 1);
}

}  // namespace ribbon::renderer
