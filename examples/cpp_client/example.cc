// usage: example HOST:PORT
#include <k2ga/client.h>

#include <iostream>

int main(int argc, char** argv) {
  const auto client = k2ga::Client::Create({.address = argc > 1 ? argv[1] : "127.0.0.1:50051"});
  k2ga::v1::SolveRequest request;
  k2ga::v1::NamedGraph& graph = *request.mutable_graph()->mutable_named();
  for (const char* city : {"Lille", "Lyon", "Nantes"}) {
    graph.add_sources("Paris");
    graph.add_targets(city);
  }
  request.set_k(1);

  const auto show = [](const k2ga::v1::SolveResponse& message) {
    if (message.has_solution()) std::cout << message.solution().objective() << " pairs left\n";
  };
  const auto last = client.ok() ? client->Solve(request, show) : client.status();
  if (!last.ok()) {
    std::cerr << last.status() << '\n';
    return 1;
  }
  std::cout << "remove " << last->result().solution().nodes().names(0) << '\n';
}
