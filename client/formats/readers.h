#pragma once

#include <string_view>

#include "client/formats/graph_builder.h"

// One reader for each format. They take decoded text and throw FormatError. A LooksLike function
// reads only as much as it takes to tell.
namespace k2ga::formats {

// Edge lists, CSV and TSV.
void ReadEdgeTable(std::string_view text, GraphBuilder& builder);

[[nodiscard]] bool LooksLikeMatrix(std::string_view text, const ReadOptions& options);
void ReadMatrix(std::string_view text, GraphBuilder& builder);

// `node: neighbours` or `node neighbours`, perhaps below a node count.
[[nodiscard]] bool LooksLikeAdjacencyList(std::string_view text);
// Whether it starts with the three comment lines of NetworkX's adjacency lists.
[[nodiscard]] bool HasNetworkxPreamble(std::string_view text);
void ReadAdjacencyList(std::string_view text, GraphBuilder& builder);

[[nodiscard]] bool LooksLikeDimacs(std::string_view text);
void ReadDimacs(std::string_view text, GraphBuilder& builder);

[[nodiscard]] bool LooksLikeMetis(std::string_view text, const ReadOptions& options);
void ReadMetis(std::string_view text, GraphBuilder& builder);

void ReadMatrixMarket(std::string_view text, GraphBuilder& builder);

[[nodiscard]] bool LooksLikePajek(std::string_view text);
void ReadPajek(std::string_view text, GraphBuilder& builder);

[[nodiscard]] bool LooksLikeGml(std::string_view text);
void ReadGml(std::string_view text, GraphBuilder& builder);

// GraphML, GEXF and XGMML.
void ReadXmlGraph(std::string_view text, GraphBuilder& builder);

// Node-link and Cytoscape JSON.
void ReadJsonGraph(std::string_view text, GraphBuilder& builder);

[[nodiscard]] bool LooksLikeDot(std::string_view text);
void ReadDot(std::string_view text, GraphBuilder& builder);

[[nodiscard]] bool LooksLikeSif(std::string_view text);
void ReadSif(std::string_view text, GraphBuilder& builder);

[[nodiscard]] bool LooksLikeMatpower(std::string_view text);
void ReadMatpower(std::string_view text, GraphBuilder& builder);

[[nodiscard]] bool LooksLikeEpanet(std::string_view text);
void ReadEpanet(std::string_view text, GraphBuilder& builder);

[[nodiscard]] bool LooksLikeTntp(std::string_view text);
void ReadTntp(std::string_view text, GraphBuilder& builder);

// How deep lists, elements and subgraphs may nest.
inline constexpr int kMaxNesting = 100;

}  // namespace k2ga::formats
