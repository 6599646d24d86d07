#pragma once

#include <filesystem>

#include "access/own_names.h"
#include "core/option.h"
#include "queue/queue_limits.h"

namespace ribbon::server {

/// What "server -o NAME=VALUE" sets.
struct ServerOptions {
  /// Throws OptionError for an unknown name or a bad value.
  explicit ServerOptions(const Options& given);

  int port;
  int lpd_port;  ///< 0 for none.
  std::filesystem::path state_directory;
  std::string listen_hostname;  ///< Empty for every address.
  access::OwnNames own_names;
  std::filesystem::path box_socket;  ///< Empty unless the machine is a box.
  std::string log_file;
  std::string log_level;
  bool claim;
  bool demo;
  bool auto_add;
  bool wire_trace;
  bool last_resort;
  int max_clients;
  queue::Limits limits;
};

std::vector<OptionSpec> server_option_specs();

}  // namespace ribbon::server
