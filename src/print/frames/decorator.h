#pragma once

#include <set>
#include <string>

#include "imaging/sheet.h"
#include "print/frames/artwork.h"
#include "renderer/rendered_document.h"

namespace ribbon::print {

/// Draws a job's pictures with the ticket's frame and caption. docs/frames.md has the rules.
class Decorator {
 public:
  explicit Decorator(Errand errand) : errand_(std::move(errand)) {}

  /// As RenderedDocument::draw(), which is all that it calls if the ticket asks for neither.
  imaging::Sheet draw(renderer::RenderedDocument& document, int page, const Canvas& canvas,
                      const Ticket& ticket);
  /// What the user should know about the captions so far.
  [[nodiscard]] const std::set<std::string>& notes() const { return notes_; }

 private:
  struct Subject {
    renderer::RenderedDocument& document;
    int page = 0;
    PictureInfo info;
  };

  imaging::Sheet draw_once(const Subject& subject, const Canvas& canvas, const Ticket& ticket);

  Errand errand_;
  std::set<std::string> notes_;
};

}  // namespace ribbon::print
