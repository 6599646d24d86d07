#include "document/tone_map.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ribbon::document {
namespace {

constexpr double paper_nits = 203;
constexpr double paper_in_hlg = 0.75;
constexpr std::size_t srgb_steps = 8192;
/// The survey counts in these steps of paper's brightness, up to PQ's 10,000 cd/m².
constexpr float survey_step = 0.02F;
constexpr std::size_t survey_steps = 2500;

/// ITU-R BT.2100, table 4.
double pq_to_nits(double signal) {
  const double power = std::pow(signal, 1 / 78.84375);
  const double ratio = std::max(power - 0.8359375, 0.0) / (18.8515625 - 18.6875 * power);
  return 10000 * std::pow(ratio, 1 / 0.1593017578125);
}

/// ITU-R BT.2100, table 5: the light in the scene, from 0 to 1. A display would add a gamma, but
/// paper should reflect what the scene did.
double hlg_to_scene(double signal) {
  return signal <= 0.5 ? signal * signal / 3
                       : (std::exp((signal - 0.55991073) / 0.17883277) + 0.28466892) / 12;
}

std::array<std::array<float, 3>, 3> matrix_to_srgb(int primaries) {
  if (primaries == h273::bt2020_primaries) {
    return {{{1.6605F, -0.5876F, -0.0729F},
             {-0.1246F, 1.1329F, -0.0083F},
             {-0.0182F, -0.1006F, 1.1188F}}};
  }
  if (primaries == h273::display_p3_primaries) {
    return {{{1.2249F, -0.2249F, 0}, {-0.0421F, 1.0421F, 0}, {-0.0196F, -0.0786F, 1.0982F}}};
  }
  return {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
}

/// Leaves all below the knee alone, and bends the rest smoothly so that `peak` becomes paper.
float compressed(float light, float peak) {
  constexpr float knee = 0.75F;
  if (light <= knee) return light;
  const float over = (light - knee) / (1 - knee);
  const float top = (peak - knee) / (1 - knee);
  return std::min(1.0F, knee + (1 - knee) * over * (1 + over / (top * top)) / (1 + over));
}

}  // namespace

ToneMap::ToneMap(int transfer, int primaries, int bits)
    : to_srgb_primaries_(matrix_to_srgb(primaries)),
      linear_(std::size_t{1} << bits),
      encoded_(srgb_steps + 1),
      brightness_counts_(survey_steps) {
  for (std::size_t code = 0; code < linear_.size(); ++code) {
    const double signal = static_cast<double>(code) / static_cast<double>(linear_.size() - 1);
    linear_[code] = static_cast<float>(transfer == h273::hlg_transfer
                                           ? hlg_to_scene(signal) / hlg_to_scene(paper_in_hlg)
                                           : pq_to_nits(signal) / paper_nits);
  }
  for (std::size_t step = 0; step <= srgb_steps; ++step) {
    const double light = static_cast<double>(step) / srgb_steps;
    const double level =
        light <= 0.0031308 ? 12.92 * light : 1.055 * std::pow(light, 1 / 2.4) - 0.055;
    encoded_[step] = static_cast<std::uint8_t>(std::lround(255 * level));
  }
}

ToneMap::Light ToneMap::light_of(Coded pixel) const {
  Light own{};
  for (std::size_t c = 0; c < 3; ++c)
    own[c] = linear_[std::min<std::size_t>(pixel[c], linear_.size() - 1)];
  Light light{};
  for (std::size_t c = 0; c < 3; ++c) {
    const Light& row = to_srgb_primaries_[c];
    light[c] = std::max(0.0F, std::inner_product(row.begin(), row.end(), own.begin(), 0.0F));
  }
  return light;
}

void ToneMap::survey(Coded pixel) {
  const Light light = light_of(pixel);
  const float brightest = *std::max_element(light.begin(), light.end());
  ++brightness_counts_[std::min(static_cast<std::size_t>(brightest / survey_step),
                                survey_steps - 1)];
}

void ToneMap::settle() {
  // The brightest hundredth may burn out: it is lamps, glints and the codec's ringing.
  const std::uint64_t spared =
      std::accumulate(brightness_counts_.begin(), brightness_counts_.end(), std::uint64_t{0}) / 100;
  std::size_t step = survey_steps - 1;
  for (std::uint64_t above = 0; step > 0 && (above += brightness_counts_[step]) <= spared;) --step;
  peak_ = std::max(1.0F, static_cast<float>(step) * survey_step);
}

std::array<std::uint8_t, 3> ToneMap::to_srgb(Coded pixel) const {
  const Light light = light_of(pixel);
  // One factor for all three keeps the hue.
  const float brightest = std::max({light[0], light[1], light[2], 1e-6F});
  const float scale = srgb_steps * compressed(brightest, peak_) / brightest;
  const auto level = [&](float part) { return encoded_[static_cast<std::size_t>(part * scale)]; };
  return {level(light[0]), level(light[1]), level(light[2])};
}

}  // namespace ribbon::document
