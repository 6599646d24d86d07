// A simulated printer's tray and its faults.

#include <deque>
#include <fstream>

#include "web/owner/handlers.h"

namespace ribbon::web {
namespace {

std::shared_ptr<const simulators::SimulatedPrinter> simulator_of(const Request& request) {
  auto simulator = request.queue->simulator();
  if (!simulator) throw WebError(404, "This printer is not simulated.");
  return simulator;
}

std::deque<std::string> last_lines(const std::filesystem::path& path, std::size_t most) {
  std::deque<std::string> lines;
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    lines.push_back(line);
    if (lines.size() > most) lines.pop_front();
  }
  return lines;
}

}  // namespace

Reply simulator_state(Request& request) {
  constexpr std::size_t most_shown = 12;
  const auto simulator = simulator_of(request);
  Json faults = Json::array();
  for (const Choice& fault : simulator->faults())
    faults.push_back({{"keyword", fault.keyword}, {"label", fault.label}});
  const auto sheets = simulators::list_sheets(simulator->directory());
  Json latest = Json::array();
  for (auto sheet = sheets.rbegin(); sheet != sheets.rend() && latest.size() < most_shown; ++sheet)
    latest.push_back(sheet->filename().string());
  return json_reply(
      {{"faults", faults},
       {"fault", simulators::read_fault(simulator->directory())},
       {"sheet-count", sheets.size()},
       {"sheets", latest},
       {"violations", last_lines(simulator->directory() / "violations.log", most_shown)}});
}

Reply simulated_sheet(Request& request) {
  const std::string name = request.take("name");
  for (const auto& sheet : simulators::list_sheets(simulator_of(request)->directory())) {
    if (sheet.filename() != name) continue;
    std::string png(static_cast<std::size_t>(file_size(sheet)), '\0');
    if (std::ifstream(sheet, std::ios::binary).read(png.data(), std::ssize(png)) && !png.empty())
      return {"image/png", std::move(png)};
  }
  throw WebError(404, "There is no such sheet.");
}

void simulate_fault(Request& request) {
  const auto simulator = simulator_of(request);
  const std::string fault = request.take("fault");
  const std::filesystem::path file = simulator->directory() / "fault";
  if (fault.empty()) {
    remove(file);
    return;
  }
  const std::vector<Choice>& faults = simulator->faults();
  if (std::none_of(faults.begin(), faults.end(),
                   [&](const Choice& each) { return each.keyword == fault; })) {
    throw OptionError(fmt::format("This simulator has no fault \"{}\".", fault));
  }
  create_directories(simulator->directory());
  // Renamed into place, so that the printer never looks cured between two faults.
  const std::filesystem::path draft = simulator->directory() / ("." + access::random_token());
  if (!(std::ofstream(draft) << fault << '\n' << std::flush))
    throw Error("Cannot write the fault's file.");
  rename(draft, file);
}

}  // namespace ribbon::web
