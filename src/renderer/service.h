#pragma once

#include "document/document.h"
#include "renderer/messages.h"

// The renderer's side.
namespace ribbon::renderer {

using Answerer = std::function<Reply(const Request&)>;

/// The whole of a renderer's main(): confines the process, then answers requests about one
/// document until the program that started it goes. It can read `readable` besides the document's
/// files.
int serve(int argc, char** argv, const Answerer& answer,
          std::vector<std::filesystem::path> readable = {});

/// Answers by opening the document with `open`, once.
Answerer picture_answerer(std::function<std::unique_ptr<document::Document>(const Subject&)> open);

}  // namespace ribbon::renderer
