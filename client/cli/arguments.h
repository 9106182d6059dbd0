#pragma once

#include "client/app/solve_settings.h"
#include "client/cpp/client.h"

namespace k2ga::cli {

// Everything that the command line can say. See main.cc for the meaning of each.
struct Arguments {
  ClientOptions connection;
  std::string token_file;
  std::vector<std::string> files;
  std::string node_table;
  formats::ReadOptions reading;
  app::SolveSettings solve;
  std::string remove;
  std::string order;
  uint64_t top = 0;
  uint64_t samples = 0;
  bool json = false;
  bool verbose = false;
  bool weak_points = false;
  std::vector<std::string> outputs;
  std::string components;
  std::string solve_id;
  std::string rendered_as;
  int port = 8471;
};

}  // namespace k2ga::cli
