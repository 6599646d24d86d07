#include "document/font_files.h"
#include "document/lettering.h"
#include "renderer/service.h"

int main(int argc, char** argv) {
  using namespace ribbon;
  const auto answer = [](const renderer::Request& request) {
    document::Lettering line =
        document::set_line(request.subject.ticket.caption, request.canvas.size);
    return renderer::Reply{.message = line.note, .pages = 1, .sheet = {std::move(line.coverage)}};
  };
  return renderer::serve(argc, argv, answer, document::font_files());
}
