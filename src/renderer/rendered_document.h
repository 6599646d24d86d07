#pragma once

#include "renderer/messages.h"
#include "renderer/pool.h"
#include "renderer/programs.h"
#include "renderer/unavailable.h"

namespace ribbon::renderer {

/// A document that only a renderer ever opens, so that no file can crash, hang or swell this
/// process. The renderer rests between pages, and another takes its place if it has gone.
///
/// One thread uses it at a time. Everything throws DocumentError, document::PasswordError,
/// OptionError (Unavailable is one), ShortageError or Interrupted.
class RenderedDocument {
 public:
  RenderedDocument(Subject subject, Priority priority, std::stop_token stop,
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
  Reply ask_until_answered(const Request& request, Budget::Turn& turn);
  Reply ask_child(std::unique_ptr<Child> child, const Request& request, Budget::Turn& turn);
  [[noreturn]] void throw_for(const ChildEnded& ending, const Request& request) const;

  Subject subject_;
  const FormatHandling& format_;
  Priority priority_;
  std::stop_token stop_;
  Pool& pool_;
  std::uint64_t memory_;
  std::vector<std::filesystem::path> readable_;  ///< By the renderer that was started last.
  std::string note_;
};

/// Why no HEIC file can be decoded on this computer, and what to install. It runs the renderer.
[[nodiscard]] std::optional<std::string> heic_decoder_fault(const std::stop_token& stop);

}  // namespace ribbon::renderer
