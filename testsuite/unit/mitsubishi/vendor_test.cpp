#include <fmt/format.h>

#include <cmath>

#include "drivers/mitsubishi/color_table.h"
#include "drivers/mitsubishi/head_model.h"
#include "testsuite/unit/mitsubishi/bench.h"
#include "testsuite/unit/mitsubishi/strip.h"
#include "testsuite/unit/support/scratch_directory.h"

namespace ribbon::mitsubishi {
namespace {

/// A made-up .cpc file, with magnitudes like the vendor's.
struct Cpc {
  enum Position { line_m = 2, gnm_m = 5, fm = 7, ksp, ksm, osp, osm, kp, km, hk, fh = 16, shk, uh };
  std::vector<std::vector<double>> columns;

  Cpc() {
    const auto ramp = [this](int entries, double first, double last) {
      std::vector<double>& column = columns.emplace_back(entries);
      for (int i = 0; i < entries; ++i) column[i] = first + (last - first) * i / (entries - 1);
    };
    ramp(2730, 0, 2729);
    for (int dye = 0; dye < 3; ++dye) ramp(2730, 300 * dye, 0);
    for (int dye = 0; dye < 3; ++dye) ramp(256, 36000, 3000 + 100 * dye);
    ramp(256, 0.95, 1);
    ramp(128, 0.995, 0.994);
    ramp(128, 0.993, 0.992);
    ramp(128, 0.15, 0.16);
    ramp(128, 0.1, 0.11);
    ramp(11, 0.02, 0.001);
    ramp(11, 0.002, 0.03);
    columns.push_back({0.2, 0.15, 0.1, 0.05});
    columns.push_back({1, 2, 3});
    columns.push_back({900, 1100, 1, 0.5, 0.25});
    ramp(72, -0.01, 0.02);
    ramp(101, 0.95, 1);
    ramp(13, 0, 12);
    ramp(76, 0, 75);
  }

  [[nodiscard]] std::string text() const {
    std::string text = "name,LINEy,LINEm,LINEc,GNMby,GNMgm,GNMrc,FM,KSP,KSM,OSP,OSM,KP,KM,HK\r\n";
    for (const auto& column : columns) text += fmt::format("{},", column.size());
    for (std::size_t entry = 0; entry < 2730; ++entry) {
      text.erase(text.find_last_not_of(',') + 1);
      text += "\r\n";
      for (const auto& column : columns) {
        text += entry < column.size() ? fmt::format("{},", column[entry]) : ",";
      }
    }
    return text;
  }
};

EnergyRows with_table(const Image& picture, const HeatTable& table, int sharpening) {
  return energies_of(picture, Dye::magenta, [&](Raster& raster, const EnergySink& sink) {
    head_energies(raster, table, Dye::magenta, sharpening, sink);
  });
}

/// The model's definition for magenta, a dot at a time.
EnergyRows by_definition(const Image& picture, const Cpc& cpc, int set) {
  const auto& c = cpc.columns;
  const int width = picture.width();
  const int height = picture.height();
  const auto bin = [](double x) { return std::min(127, static_cast<int>(std::abs(x) / 512)); };
  const auto k = [&](double x) { return c[x >= 0 ? Cpc::ksp : Cpc::ksm][bin(x)]; };
  const auto o = [&](double x) { return c[x >= 0 ? Cpc::osp : Cpc::osm][bin(x)]; };
  const auto inside = [width](int x) { return std::clamp(x, 0, width - 1); };
  const auto e = [&](int x, int y) {
    const ByteView row = picture.row(1, height - 1 - std::clamp(y, 0, height - 1));
    return std::floor(c[Cpc::gnm_m][row[width - 1 - inside(x)]]);
  };

  EnergyRows rows(height);
  std::vector<double> h(width, c[Cpc::gnm_m][255]);
  std::vector<double> loads(height);
  for (int y = 0; y < height; ++y) {
    std::vector<double> next(width);
    std::vector<double> v(width);
    for (int x = 0; x < width; ++x) {
      const double excess = (h[x] - e(x, y)) * k(h[x] - e(x, y));
      double u = e(x, y) - excess * o(excess);
      for (int j = 0; j < 11; ++j) {
        const double step = e(x, y) - e(x, y + j - 5);
        u += step * c[step >= 0 ? Cpc::kp : Cpc::km][j];
      }
      for (int n = 0; n < 8; ++n) {
        const int cell = n < 4 ? n : n + 1;
        u += c[Cpc::shk][8 * set + n] * (e(x, y) - e(x + cell % 3 - 1, y + cell / 3 - 1));
      }
      next[x] = u + (h[x] - u) * k(h[x] - u);
      v[x] = std::clamp(u + c[Cpc::line_m][y], 0.0, 65535.0);
      loads[y] += static_cast<double>(bin(v[x])) / width;
    }
    const auto a = [&](int age) { return loads[std::max(0, y - age)]; };
    const auto& fh = c[Cpc::fh];
    const double s = fh[2] * (a(0) - a(1)) + fh[3] * (a(1) - a(2)) + fh[4] * (a(2) - a(3));
    const double row_gain = (1 + s / fh[s < 0 ? 1 : 0]) * c[Cpc::uh][std::min(100, height - 1 - y)];
    for (int x = 0; x < width; ++x) {
      h[x] = 0;
      for (int d = 0; d < 4; ++d)
        h[x] += c[Cpc::hk][d] * (next[inside(x - d)] + next[inside(x + d)]);
      double dot_gain = 0;
      for (int b = 0; b <= bin(v[x]); ++b) {
        const auto n = std::count_if(v.begin(), v.end(), [&](double dot) { return bin(dot) >= b; });
        dot_gain += c[Cpc::fm][255 * n / 1864] / (bin(v[x]) + 1);
      }
      rows[y].push_back(static_cast<int>(v[x] * row_gain * dot_gain));
    }
  }
  return rows;
}

TEST(VendorModel, FollowsItsDefinition) {
  Cpc uniform;  // This takes a quicker path.
  for (const int column : {Cpc::ksp, Cpc::ksm, Cpc::osp, Cpc::osm}) {
    uniform.columns[column].assign(128, uniform.columns[column].front());
  }
  const Image picture = harsh_picture({47, 160}, 3);
  for (const Cpc& cpc : {Cpc(), uniform}) {
    const EnergyRows expected = by_definition(picture, cpc, 6);
    const EnergyRows actual = with_table(picture, parse_heat_table(cpc.text(), "made-up"), 7);
    for (int y = 0; y < 160; ++y) {
      for (int x = 0; x < 47; ++x) ASSERT_NEAR(actual[y][x], expected[y][x], 5) << x << ", " << y;
    }
  }
}

TEST(VendorModel, ReadsFiveValuesOfFhWhereFourAreDeclared) {
  std::string text = Cpc().text();
  text.replace(text.find(",3,5,72,"), 8, ",3,4,72,");
  EXPECT_THAT(parse_heat_table(text, "made-up").load_change, ElementsAre(900, 1100, 1, 0.5, 0.25));
}

TEST(VendorModel, LeavesTheBriefPeakAtAnEdge) {
  Cpc cpc;
  cpc.columns[Cpc::kp][4] = 1;
  Image picture({8, 400}, 3);
  std::fill_n(picture.plane(1).begin(), 8 * 200, 0);
  EXPECT_GT(with_table(picture, parse_heat_table(cpc.text(), "made-up"), 0)[200][4], 62000);
}

TEST(VendorModel, CannotOverdriveTheHeadWithAnyTableThatIsAccepted) {
  const HeatTable plain = parse_heat_table(Cpc().text(), "made-up");
  for (unsigned seed = 0; seed < 60; ++seed) {
    std::mt19937 random(seed);
    HeatTable table = plain;
    const auto push_to_limits = [&random](HeatTable::Column& column, float low, float high) {
      const auto style = random() % 3;
      if (style == 0) return;
      for (float& value : column) value = style == 1 || random() % 2 == 0 ? high : low;
    };
    push_to_limits(table.row_offset[1], -10000, 10000);
    push_to_limits(table.curve[1], 0, 48000);
    for (auto* gain : {&table.load_gain, &table.gain_cooling, &table.gain_heating, &table.taper}) {
      push_to_limits(*gain, 0, 2);
    }
    for (auto* kept : {&table.kept_cooling, &table.kept_heating}) push_to_limits(*kept, 0, 1);
    for (auto* weights : {&table.edge_positive, &table.edge_negative, &table.sharpening}) {
      push_to_limits(*weights, -4, 4);
    }
    push_to_limits(table.load_change, -1e-3F, 1e6);
    ASSERT_LE(hottest_run(with_table(harsh_picture({40, 400}, seed), table, 9)), 50000) << seed;
  }
}

struct VendorFiles : Bench {
  VendorFiles() {
    std::filesystem::create_directory(state.path() / "mitsubishi");
    ticket.state_directory = state.path();
  }

  void supply(const std::string& name, std::string_view content) {
    state.write("mitsubishi/" + name, content);
  }
  Tables tables() { return load_tables(print_mode(model_rows().front(), ticket), false); }
  std::string refusal() {
    try {
      tables();
    } catch (const OptionError& error) {
      return error.what();
    }
    return {};
  }
  int first_energy(int level) { return word(encoded(ticket, flat_page(ticket, level)), 512); }

  static std::string matte_rows(int rows, int energy) {
    std::string content;
    for (int dot = 0; dot < rows * 1864; ++dot) {
      content += {static_cast<char>(energy >> 8), static_cast<char>(energy)};
    }
    return content;
  }

  testing::ScratchDirectory state;
  Ticket ticket = ticket_for("4x6");
};

TEST_F(VendorFiles, ReplaceTheBuiltInCurveForTheirOwnSpeed) {
  supply("CPD80S01.cpc", Cpc().text());
  const Bytes job = encoded(ticket, flat_page(ticket, 255));
  EXPECT_NEAR(word(job, 512), 3000, 1);
  cable.printer->replay(job);

  ticket.quality = Quality::draft;
  EXPECT_EQ(first_energy(255), 4000);
  ticket.media_type = "photographic-matte";
  EXPECT_NE(tables().heat, nullptr);
}

TEST_F(VendorFiles, AreReadAgainOnlyOnceTheyChange) {
  supply("CPD80S01.cpc", Cpc().text());
  const auto first = tables().heat;
  EXPECT_EQ(tables().heat, first);
  supply("CPD80S01.cpc", "name\n");
  EXPECT_THAT(refusal(), HasSubstr("line 2: the file ends too early"));
  std::filesystem::remove(state.path() / "mitsubishi/CPD80S01.cpc");
  EXPECT_EQ(tables().heat, nullptr);
}

TEST_F(VendorFiles, HoldAJobBackUnfedUntilTheyAreMended) {
  const std::filesystem::path file = state.path() / "mitsubishi/CPD80S01.cpc";
  next_job(ticket);
  add_pages(1);
  std::filesystem::create_symlink(state.path() / "elsewhere", file);
  EXPECT_THAT([this] { print(); }, ThrowsMessage<OptionError>(HasSubstr("links to is missing")));
  state.write("elsewhere", "name\n");
  EXPECT_NO_THROW(d80().check(ticket));
  EXPECT_THAT([this] { print(); }, ThrowsMessage<OptionError>(HasSubstr("ends too early")));
  EXPECT_EQ(cable.headers, 0);
  state.write("elsewhere", Cpc().text());
  print();
  EXPECT_EQ(environment.sheets.size(), 1U);
}

TEST_F(VendorFiles, AreRefusedWithTheLineOfABadEntry) {
  struct Case {
    int column;
    int entry;
    double value;
    std::string complaint;
  };
  for (const Case& bad :
       {Case{Cpc::gnm_m, 10, 65535, "line 13: GNMgm is 65535, outside 0 to 48000"},
        Case{Cpc::gnm_m, 0, 100, "line 3: a curve gives black no more"},
        Case{Cpc::line_m, 2729, -20000, "line 2732: LINEm"}, Case{Cpc::ksp, 5, 1.5, "line 8: KSP"},
        Case{Cpc::uh, 100, NAN, "line 103: UH is not a number"},
        Case{Cpc::hk, 0, 0.9, "line 3: the four values of HK"},
        Case{Cpc::fh, 1, 0, "line 4: FH is a divisor"}}) {
    Cpc cpc;
    cpc.columns[bad.column][bad.entry] = bad.value;
    supply("CPD80S01.cpc", cpc.text());
    EXPECT_THAT(refusal(), HasSubstr("mitsubishi/CPD80S01.cpc, " + bad.complaint));
  }
}

TEST_F(VendorFiles, AreRefusedWhenMalformed) {
  const std::string good = Cpc().text();
  Cpc short_column;
  short_column.columns[Cpc::fm].pop_back();
  const std::map<std::string, std::string> cases{
      {"line 1: the file ends", ""},
      {"line 2: FM has 255 entries, not 256", short_column.text()},
      {"line 2732: the file ends", good.substr(0, good.rfind('\n') + 1)},
      {"line 3: GNMby is not a number", std::string(good).replace(good.find("36000"), 5, "36ooo")},
      {"line 3: GNMby has no value", std::string(good).erase(good.find("36000"), 5)}};
  for (const auto& bad : cases) {
    supply("CPD80S01.cpc", bad.second);
    EXPECT_THAT(refusal(), HasSubstr(bad.first));
  }
}

TEST_F(VendorFiles, InterpolateTheColourTable) {
  std::string nodes;
  for (int node = 0; node < 17 * 17 * 17; ++node) {
    // As output blue, green and red: half of the input's red, of its blue, and of its green.
    for (const int index : {node % 17, node / 289, node / 17 % 17}) {
      nodes += static_cast<char>(8 * index);
    }
  }
  Image picture({1, 1}, 3);
  picture.plane(0)[0] = 22;
  picture.plane(1)[0] = 100;
  picture.plane(2)[0] = 254;
  const Image result = through_color_table(picture, parse_color_table(nodes, "made-up"));
  EXPECT_THAT((Bytes{result.plane(0)[0], result.plane(1)[0], result.plane(2)[0]}),
              ElementsAre(50, 127, 11));

  const int half_gray = first_energy(100);
  supply("CPD80L01.lut", nodes);
  EXPECT_EQ(first_energy(200), half_gray);
  supply("CPD80L01.lut", nodes + "x");
  EXPECT_THAT(refusal(), HasSubstr("CPD80L01.lut: it has 14740 bytes, not 14739"));
}

TEST_F(VendorFiles, RepeatTheMattePatternAcrossANarrowerPrint) {
  ticket.medium = ticket_for("5x5").medium;
  ticket.media_type = "photographic-matte";
  supply("D80MAT01.raw", matte_rows(1, 59467) + matte_rows(2, 10346));
  const Bytes job = encoded(ticket, flat_page(ticket, 255));
  for (int row = 0; row < 1536; ++row) {
    ASSERT_EQ(word(job, 14'339'072 + 2 * 1568 * row), row % 3 == 0 ? 59467 : 10346) << row;
  }
}

TEST_F(VendorFiles, AreRefusedForAMattePatternThatIsUnsafe) {
  ticket.media_type = "photographic-matte";
  const std::map<std::string, std::string> cases{
      {"its 3 bytes are not whole rows", "abc"},
      {"row 1: the pattern would overdrive", matte_rows(1, 50001)},
      {"row 51: the pattern would overdrive",
       matte_rows(16, 50100) + matte_rows(34, 30000) + matte_rows(16, 50100)},
      {"row 3: the pattern would leave the print uncoated",
       matte_rows(2, 30000) + matte_rows(1, 0)}};
  for (const auto& bad : cases) {
    supply("D80MAT01.raw", bad.second);
    EXPECT_THAT(refusal(), HasSubstr(bad.first));
  }
}

}  // namespace
}  // namespace ribbon::mitsubishi
