// What comes over LPD and port 9100.

#include "legacy/untyped_data.h"
#include "testsuite/fuzz/target.h"
#include "testsuite/unit/support/lpd_doubles.h"

namespace ribbon::fuzz {
namespace {

void serve_lpd(std::string_view input) {
  const std::size_t piece_size = take_byte(input) + 1;
  testing::LpdDouble split(input, piece_size);
  testing::LpdDouble whole(input, input.size());
  const std::string refusal = split.serve();
  require(whole.serve() == refusal && whole.jobs == split.jobs && whole.replies == split.replies,
          "the outcome does not depend on the packets");
  if (!refusal.empty()) throw Error(refusal);
}

Seeds lpd_requests() {
  const std::string receive = "\7\2forms\n";
  const std::string control = testing::lpd_control_file("Hhost\nPanna\nJName\nldfA\nldfA\nUdfA\n");
  const std::string data = testing::lpd_data_file("dfA", "Invoice\f");
  return {receive + control + data, receive + data + "\1\n" + data + control,
          receive + control + "\3" + "0 dfA\nInvoice", "\7\4forms 1 anna\n", "\7\5forms anna 1\n"};
}

void look_at_untyped_data(std::string_view input) {
  const Model& model = take_driver(input, "compuprint").model();
  const Options options{{"text-encoding", take_byte(input) % 4 == 0 ? "cp037" : "auto"}};
  const std::string_view head = input.substr(0, legacy::head_size);
  const std::string line = legacy::first_line(head, model, options);
  require(line.size() <= 240 && line.find('\n') == line.npos, "a name is one short line");
  require(!legacy::uses_paper(head, model, false) || legacy::uses_paper(head, model, true),
          "what uses paper as text does so as a raw job");
}

Seeds untyped_data() {
  return {"\1\1\033@\033CB\033EInvoice\033F\r\n\f", "\2\4\xC9\xC2\xD4\x15",
          "\3\1\033%-12345X@PJL JOB\nS\xC6o\f\033%-12345X"};
}

}  // namespace

std::vector<Target> old_systems_targets() {
  return {{"lpd", serve_lpd, lpd_requests}, {"untyped-data", look_at_untyped_data, untyped_data}};
}

}  // namespace ribbon::fuzz
