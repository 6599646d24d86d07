#pragma once

#include "renderer/messages.h"
#include "renderer/pool.h"
#include "renderer/programs.h"

namespace ribbon::renderer {

/// A document that only a renderer ever opens, so that no file can crash, hang or swell this
/// process. The renderer rests between pages, and another takes its place if it has gone.
///
/// One thread uses it at a time. Everything throws DocumentError, document::PasswordError,
/// OptionError, ShortageError or Interrupted.
class RenderedDocument {
 public:
  RenderedDocument(Subject subject, Urgency urgency, std::stop_token stop,
                   Pool& pool = Pool::shared());
  RenderedDocument(const RenderedDocument&) = delete;
  RenderedDocument& operator=(const RenderedDocument&) = delete;
  ~RenderedDocument() { pool_.wake(this); }

  /// Throws unless this computer has the codec for the format. The file is not opened.
  void check_codecs();
  /// A photo is not opened for this.
  int page_count();
  /// Counted from 0.
  PictureInfo measure(int page);
  imaging::Sheet draw(int page, const Canvas& canvas, const Ticket& ticket);
  TextPage typeset(int page);

  /// What the user should know about the pages so far, or nothing.
  [[nodiscard]] const std::string& note() const { return note_; }

 private:
  Reply ask(Request request);
  Reply ask_with(std::uint64_t memory, const Request& request, const std::stop_token& stop);
  [[noreturn]] void throw_for(const ChildEnded& ending, const Request& request) const;

  Subject subject_;
  const FormatHandling& format_;
  Urgency urgency_;
  std::stop_token stop_;
  Pool& pool_;
  std::uint64_t memory_;
  std::string note_;
};

/// Why no HEIC file can be decoded on this computer, and what to install. It runs the renderer.
[[nodiscard]] std::optional<std::string> heic_decoder_fault(const std::stop_token& stop);

}  // namespace ribbon::renderer
