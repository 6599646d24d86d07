#include "renderer/frame_drawing.h"
#include "renderer/programs.h"
#include "renderer/service.h"
#include "renderer/test_page.h"

int main(int argc, char** argv) {
  using namespace ribbon;
  const renderer::Answerer answer =
      renderer::picture_answerer([](const renderer::Subject& subject) {
        if (subject.format == renderer::test_page_format)
          return renderer::open_test_page(subject.ticket.medium);
        return document::open(subject.file, {});
      });
  return renderer::serve(argc, argv, [&](const renderer::Request& request) {
    return request.subject.format == renderer::frame_format ? renderer::draw_frame(request)
                                                            : answer(request);
  });
}
