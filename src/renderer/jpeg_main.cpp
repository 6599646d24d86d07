#include "document/readers.h"
#include "renderer/service.h"

int main(int argc, char** argv) {
  using namespace ribbon;
  return renderer::serve(
      argc, argv, renderer::picture_answerer([](const renderer::Subject& subject) {
        return document::open_jpeg(std::make_shared<const document::InputFile>(subject.file));
      }));
}
