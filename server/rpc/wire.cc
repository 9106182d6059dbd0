#include "server/rpc/wire.h"

#include <absl/strings/escaping.h>
#include <absl/strings/str_format.h>
#include <google/protobuf/io/gzip_stream.h>
#include <google/protobuf/stubs/common.h>
#include <google/protobuf/stubs/logging.h>
#include <google/protobuf/wire_format_lite.h>
#include <grpcpp/support/proto_buffer_reader.h>

#include <map>
#include <optional>

namespace k2ga {
namespace {

namespace protobuf = google::protobuf;
using protobuf::internal::WireFormatLite;

// No request starts as gzip or zlib data does: the first is no tag, and the second would be a
// number in field 15.
bool IsCompressed(grpc::ByteBuffer& bytes) {
  grpc::ProtoBufferReader reader(&bytes);
  const int first = static_cast<int>(protobuf::io::CodedInputStream(&reader).ReadTagNoLastTag());
  constexpr int kGzip = 0x1F;
  constexpr int kZlib = 0x78;
  return first == kGzip || first == kZlib;
}

// Reads the request from its start.
class PlainBytes {
 public:
  explicit PlainBytes(grpc::ByteBuffer& bytes) : reader_(&bytes) {
    if (IsCompressed(bytes)) unpacker_.emplace(&reader_);
  }

  [[nodiscard]] bool compressed() const { return unpacker_.has_value(); }
  [[nodiscard]] bool damaged() const {
    return unpacker_ && unpacker_->ZlibErrorCode() < 0 && unpacker_->ZlibErrorCode() != Z_BUF_ERROR;
  }
  [[nodiscard]] protobuf::io::ZeroCopyInputStream* stream() {
    if (unpacker_) return &*unpacker_;
    return &reader_;
  }

 private:
  grpc::ProtoBufferReader reader_;
  std::optional<protobuf::io::GzipInputStream> unpacker_;
};

// Without keeping what comes out.
bool UnpacksPast(grpc::ByteBuffer& bytes, int64_t max_bytes) {
  PlainBytes plain(bytes);
  int64_t total = 0;
  const void* data = nullptr;
  for (int size = 0;
       plain.compressed() && total <= max_bytes && plain.stream()->Next(&data, &size);)
    total += size;
  return total > max_bytes;
}

// The first string that is not UTF-8, as its field and its value.
// NOLINTNEXTLINE(misc-no-recursion): no request's type holds itself.
std::optional<std::string> FindBadText(protobuf::io::CodedInputStream& input,
                                       const protobuf::Descriptor& type) {
  std::map<int, int> seen;
  while (const uint32_t tag = input.ReadTag()) {
    const auto* const field = type.FindFieldByNumber(WireFormatLite::GetTagFieldNumber(tag));
    if (field == nullptr || field->is_packable() ||
        WireFormatLite::GetTagWireType(tag) != WireFormatLite::WIRETYPE_LENGTH_DELIMITED) {
      if (!WireFormatLite::SkipField(&input, tag)) break;
      continue;
    }
    const int position = seen[field->number()]++;
    const auto name = [&] {
      return field->is_repeated() ? absl::StrFormat("%s[%d]", field->name(), position)
                                  : field->name();
    };
    if (field->message_type() != nullptr) {
      const auto outer = input.ReadLengthAndPushLimit();
      if (const auto inner = FindBadText(input, *field->message_type()))
        return name() + "." + *inner;
      input.PopLimit(outer);
      continue;
    }
    std::string text;
    if (!WireFormatLite::ReadBytes(&input, &text)) break;
    constexpr size_t kShown = 60;
    if (!protobuf::internal::IsStructurallyValidUTF8(text))
      return name() + " is \"" + absl::CHexEscape(text.substr(0, kShown)) + "\"";
  }
  return std::nullopt;
}

}  // namespace

absl::Status ParseRequest(grpc::ByteBuffer& bytes, int64_t max_bytes, protobuf::Message& request) {
  if (!bytes.Valid()) return absl::InvalidArgumentError("the call brought no request");
  if (UnpacksPast(bytes, max_bytes)) {
    return absl::ResourceExhaustedError(absl::StrFormat(
        "the request unpacks to more than the server's limit of %d bytes (--max-message-size)",
        max_bytes));
  }
  const protobuf::LogSilencer quiet;  // The caller is told, and the log stays JSON.
  if (PlainBytes plain(bytes);
      !request.ParseFromZeroCopyStream(plain.stream()) || plain.damaged()) {
    PlainBytes again(bytes);
    protobuf::io::CodedInputStream input(again.stream());
    const std::optional<std::string> text = FindBadText(input, *request.GetDescriptor());
    return absl::InvalidArgumentError(text ? *text + "; it must be UTF-8"
                                           : "the request is not a well-formed " +
                                                 request.GetTypeName());
  }
  bytes.Clear();
  return absl::OkStatus();
}

grpc::ByteBuffer Serialise(const protobuf::Message& response,
                           std::shared_ptr<const std::string> more) {
  grpc::Slice slice(response.ByteSizeLong());
  response.SerializeWithCachedSizesToArray(const_cast<uint8_t*>(slice.begin()));
  if (!more) return {&slice, 1};
  using Holder = std::shared_ptr<const std::string>;
  auto* const holder = new Holder(std::move(more));
  const std::array slices{slice,
                          grpc::Slice(
                              const_cast<char*>((*holder)->data()), (*holder)->size(),
                              [](void* held) { delete static_cast<Holder*>(held); }, holder)};
  return {slices.data(), slices.size()};
}

}  // namespace k2ga
