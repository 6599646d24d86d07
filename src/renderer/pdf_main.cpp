#include "document/font_files.h"
#include "document/readers.h"
#include "renderer/service.h"

int main(int argc, char** argv) {
  using namespace ribbon;
  return renderer::serve(
      argc, argv, renderer::picture_answerer([](const renderer::Subject& subject) {
        return document::open_pdf(document::InputFile(subject.file), subject.password);
      }),
      document::font_files());
}
