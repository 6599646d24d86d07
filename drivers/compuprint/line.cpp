#include "drivers/compuprint/line.h"

#include <algorithm>

namespace ribbon::compuprint {
namespace {

/// What the cells of one place come to.
std::vector<Cell> merged(std::span<const Cell> pile) {
  std::vector<Cell> marks;
  const Cell* space = nullptr;
  const Cell* underscore = nullptr;
  bool underline = false;
  for (const Cell& cell : pile) {
    underline = underline || cell.character == '_' || cell.text_style.underline;
    const auto same = std::find_if(marks.begin(), marks.end(), [&](const Cell& mark) {
      return mark.character == cell.character && mark.end() == cell.end();
    });
    if (cell.character == ' ') {
      space = &cell;
    } else if (cell.character == '_') {
      underscore = &cell;
    } else if (same != marks.end()) {
      same->text_style.bold = true;
    } else {
      marks.push_back(cell);
    }
  }
  if (marks.empty() && space == nullptr) return {*underscore};
  if (marks.empty()) marks.push_back(*space);
  marks.front().text_style.underline = underline;
  return marks;
}

int end_of(const TextRun& run) {
  return run.x + static_cast<int>(run.text.size()) * TextStyle::unpacked(run.style).advance();
}

}  // namespace

std::vector<Cell> resolve_overstrikes(std::vector<Cell> cells) {
  const auto not_after = [](const Cell& one, const Cell& next) { return next.x <= one.x; };
  if (std::adjacent_find(cells.begin(), cells.end(), not_after) == cells.end()) return cells;
  std::stable_sort(cells.begin(), cells.end(),
                   [](const Cell& one, const Cell& other) { return one.x < other.x; });
  std::vector<Cell> result;
  for (auto first = cells.begin(); first != cells.end();) {
    const auto last =
        std::find_if(first, cells.end(), [&](const Cell& cell) { return cell.x != first->x; });
    const std::vector<Cell> marks = merged({first, last});
    result.insert(result.end(), marks.begin(), marks.end());
    first = last;
  }
  return result;
}

void append_runs(TextPage& page, std::span<const Cell> cells, int shift, int y) {
  std::vector<std::vector<TextRun>> passes;
  for (const Cell& cell : cells) {
    if (cell.is_blank()) continue;
    const int x = cell.x - shift;
    auto pass = std::find_if(passes.begin(), passes.end(),
                             [&](const auto& runs) { return end_of(runs.back()) <= x; });
    if (pass == passes.end()) pass = passes.emplace(pass);

    const std::uint32_t style = cell.text_style.packed();
    const int gap = pass->empty() ? 0 : x - end_of(pass->back());
    const bool spaces_will_do = !cell.text_style.underline && gap % cell.text_style.advance() == 0;
    if (pass->empty() || pass->back().style != style || (gap > 0 && !spaces_will_do)) {
      pass->push_back({x, y, style, {}});
    } else {
      pass->back().text.append(gap / cell.text_style.advance(), U' ');
    }
    pass->back().text += cell.character;
  }
  for (auto& runs : passes) std::move(runs.begin(), runs.end(), std::back_inserter(page.runs));
}

}  // namespace ribbon::compuprint
