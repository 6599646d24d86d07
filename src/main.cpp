#include "cli/cli.h"

int main(int argc, char** argv) { return ribbon::cli::run(argc, argv); }
