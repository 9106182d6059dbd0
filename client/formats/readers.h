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

// GraphML and GEXF.
void ReadXmlGraph(std::string_view text, GraphBuilder& builder);

// How deep GML lists and XML elements may nest.
inline constexpr int kMaxNesting = 100;

}  // namespace k2ga::formats
