#pragma once

#include <absl/status/status.h>
#include <google/protobuf/message.h>
#include <grpcpp/support/byte_buffer.h>

#include <memory>
#include <string>

// Messages to and from bytes. gRPC could do this, but it unpacks a request of any size, parses it
// before the caller is known, and answers one that does not parse with a bare UNIMPLEMENTED.
namespace k2ga {

// Unpacks `bytes` if they are compressed, to at most `max_bytes`, parses and frees them.
[[nodiscard]] absl::Status ParseRequest(grpc::ByteBuffer& bytes, int64_t max_bytes,
                                        google::protobuf::Message& request);

// `more` holds further fields of the same message, already encoded. It is not copied.
[[nodiscard]] grpc::ByteBuffer Serialise(const google::protobuf::Message& response,
                                         std::shared_ptr<const std::string> more = nullptr);

}  // namespace k2ga
