#pragma once

/// The entry to ribbon-commands.so. It carries out any command line, and returns the exit status.
extern "C" int ribbon_run_command(int argc, char** argv);
