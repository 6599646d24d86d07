#pragma once

#include <fmt/format.h>

#include <string>
#include <vector>

namespace ribbon::testing {

struct PdfPage {
  std::string entries;
  std::string content;
};

inline std::string pdf_file(const std::vector<PdfPage>& pages, const std::string& title = "") {
  std::vector<std::string> objects{"<</Type/Catalog/Pages 2 0 R>>", "",
                                   "<</Title(" + title + ")>>"};
  std::string kids;
  for (const PdfPage& page : pages) {
    kids += fmt::format("{} 0 R ", objects.size() + 1);
    objects.push_back(fmt::format("<</Type/Page/Parent 2 0 R{}/Contents {} 0 R>>", page.entries,
                                  objects.size() + 2));
    objects.push_back(
        fmt::format("<</Length {}>>stream\n{}\nendstream", page.content.size(), page.content));
  }
  objects[1] = fmt::format("<</Type/Pages/Count {}/Kids[{}]>>", pages.size(), kids);
  std::string file = "%PDF-1.4\n";
  std::string table = fmt::format("xref\n0 {}\n0000000000 65535 f \n", objects.size() + 1);
  for (std::size_t i = 0; i < objects.size(); ++i) {
    table += fmt::format("{:010} 00000 n \n", file.size());
    file += fmt::format("{} 0 obj\n{}\nendobj\n", i + 1, objects[i]);
  }
  return fmt::format("{}{}trailer<</Size {}/Root 1 0 R/Info 3 0 R>>\nstartxref\n{}\n%%EOF\n", file,
                     table, objects.size() + 1, file.size());
}

}  // namespace ribbon::testing
