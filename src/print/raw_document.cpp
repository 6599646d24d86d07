#include "print/raw_document.h"

#include <fmt/format.h>

#include "core/error.h"
#include "core/pjl.h"
#include "document/decoding.h"
#include "document/input_file.h"
#include "document/size_limits.h"

namespace ribbon::print {
namespace {

Bytes read_raw(const std::filesystem::path& path) {
  const document::InputFile file(path);
  if (file.size() > document::largest_raw_job) {
    throw DocumentError(fmt::format("A raw job can be {} MiB at most: send it in parts.",
                                    document::largest_raw_job >> 20));
  }
  const std::string job = without_pjl(document::as_text(file.read_all()));
  if (job.empty()) throw DocumentError("The document is empty.");
  return {job.begin(), job.end()};
}

}  // namespace

RawDocument::RawDocument(const Driver& driver, const std::filesystem::path& path,
                         const Ticket& ticket)
    : job_(std::make_shared<const Bytes>(read_raw(path))),
      forms_(driver.split_raw(*job_, ticket)) {}

RawPage RawDocument::page(int index) const {
  return {job_, index == 0 ? 0 : forms_.ends.at(index - 1), forms_.ends.at(index), page_count()};
}

}  // namespace ribbon::print
