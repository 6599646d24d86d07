#include "renderer/programs.h"
#include "renderer/service.h"
#include "renderer/test_page.h"

int main(int argc, char** argv) {
  using namespace ribbon;
  return renderer::serve(argc, argv,
                         renderer::picture_answerer([](const renderer::Subject& subject) {
                           if (subject.format == renderer::test_page_format)
                             return renderer::open_test_page(subject.ticket.medium);
                           return document::open(subject.file, {});
                         }));
}
