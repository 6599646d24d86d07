// fuzz-seeds [FOLDER] - check that each target takes its seeds, or write them to FOLDER/TARGET/.

#include <cstdio>
#include <fstream>

#include "testsuite/fuzz/target.h"

int main(int count, char** arguments) {
  int status = 0;
  for (const ribbon::fuzz::Target& target : ribbon::fuzz::all_targets()) {
    int number = 0;
    try {
      for (const std::string& seed : target.seeds()) {
        ++number;
        if (count > 1) {
          const auto folder = std::filesystem::path(arguments[1]) / target.name;
          create_directories(folder);
          std::ofstream(folder / ("seed-" + std::to_string(number)), std::ios::binary) << seed;
        } else {
          target.run(seed);
        }
      }
    } catch (const std::exception& failure) {
      std::fprintf(stderr, "%s, seed %d: %s\n", target.name.c_str(), number, failure.what());
      status = 1;
    }
  }
  return status;
}
