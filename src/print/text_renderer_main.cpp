// The renderer for text. It lies here because setting type takes a driver.

#include "print/catalogue.h"
#include "print/text_document.h"
#include "renderer/service.h"

int main(int argc, char** argv) {
  using namespace ribbon;
  std::optional<TypesetText> text;
  const auto answer = [&](const renderer::Request& request) {
    const renderer::Subject& subject = request.subject;
    if (!text) {
      text = print::typeset_file(print::find_driver(subject.driver_name), subject.file,
                                 subject.format, subject.ticket);
    }
    renderer::Reply reply{.message = text->note, .pages = static_cast<int>(text->pages.size())};
    if (request.kind == renderer::Request::Kind::typeset_page)
      reply.text = text->pages.at(request.page);
    return reply;
  };
  // The driver looks there for characters that the printer lacks.
  return renderer::serve(argc, argv, answer, {"/usr/share/fonts"});
}
