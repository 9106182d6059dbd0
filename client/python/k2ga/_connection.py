"""Channels and credentials."""

import ipaddress
import math
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import grpc
from google.protobuf.message import EncodeError, Message

from k2ga._errors import Error
from k2ga._local import local_server
from k2ga.v1 import service_pb2

_SERVICE = "/k2ga.v1.CriticalNodeService/"
_CHANNEL_OPTIONS = [
    ("grpc.max_receive_message_length", -1),
    ("grpc.initial_reconnect_backoff_ms", 100),
    ("grpc.max_reconnect_backoff_ms", 1000),
    ("grpc.keepalive_time_ms", 10_000),
    ("grpc.http2.max_pings_without_data", 0),
]
# Despite its name, the second is how long one address may take before the next is tried.
_RECONNECT_OPTIONS = [
    ("grpc.use_local_subchannel_pool", 1),
    ("grpc.min_reconnect_backoff_ms", 2000),
]
_WORTH_ASKING = 16 << 20


def to_error(error: grpc.RpcError) -> Error:
    return Error(error.code().name, error.details() or "")


@dataclass(frozen=True)
class Server:
    """How to reach a server.

    TLS is on if `tls` is set or any of the PEM files is given. Without TLS, a token is sent only
    to this machine. A solve that has lost its server looks for another for `patience` seconds.
    """

    address: str
    token: str | None = field(default=None, repr=False)
    tls: bool = False
    ca_file: str | os.PathLike[str] | None = None
    cert_file: str | os.PathLike[str] | None = None
    key_file: str | os.PathLike[str] | None = None
    patience: float = 5.0


def _is_this_machine(address: str) -> bool:
    host = address.rpartition(":")[0].strip("[]")
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost" or address.startswith("unix:")


class Connection:
    """One channel. Close it after use."""

    def __init__(self, address: str | Server | None) -> None:
        if address is None:
            address = Server(local_server.address(), patience=0)
        self.server = server = Server(address) if isinstance(address, str) else address
        if (server.cert_file is None) != (server.key_file is None):
            raise ValueError("cert_file and key_file go together")
        local = _is_this_machine(server.address)
        self._options = [*_CHANNEL_OPTIONS, ("grpc.enable_http_proxy", int(not local))]
        self._credentials = None
        files = (server.ca_file, server.key_file, server.cert_file)
        if server.tls or any(files):
            pems = [Path(file).read_bytes() if file else None for file in files]
            self._credentials = grpc.ssl_channel_credentials(*pems)
        elif server.token and not local:
            raise ValueError("a token goes to another machine only over TLS; set tls=True")
        self._channel = self._open(self._options)
        self._metadata = (("authorization", f"Bearer {server.token}"),) if server.token else ()

    def _open(self, options: list[tuple[str, int]]) -> grpc.Channel:
        if self._credentials is None:
            return grpc.insecure_channel(self.server.address, options)
        return grpc.secure_channel(self.server.address, self._credentials, options)

    def reconnect(self) -> None:
        """Leaves a server that has gone silent."""
        self._channel.close()
        self._channel = self._open(self._options + _RECONNECT_OPTIONS)

    def call(
        self, method: str, request: Message, response: type[Message], timeout: float | None = None
    ) -> Any:
        unary: Any = self._channel.unary_unary(_SERVICE + method, None, response.FromString)
        try:
            return unary(self.serialise(request), timeout, self._metadata)
        except grpc.RpcError as error:
            raise to_error(error) from None

    def open_stream(self, method: str, request: bytes, response: type[Message]) -> Any:
        streaming: Any = self._channel.unary_stream(_SERVICE + method, None, response.FromString)
        return streaming(request, metadata=self._metadata)

    def serialise(self, request: Message) -> bytes:
        """Refuses a request that is too large: a server would have to take it in first."""
        try:
            data = request.SerializeToString()
        except EncodeError:
            data = None
        if data is None or len(data) >= 2**31:
            raise Error("RESOURCE_EXHAUSTED", "the request is past protobuf's limit of 2 GiB")
        if len(data) >= _WORTH_ASKING and len(data) > (limit := self._size_limit()):
            raise Error(
                "RESOURCE_EXHAUSTED",
                f"the request takes {len(data)} bytes; the server's limit is {limit} "
                "(--max-message-size)",
            )
        return data

    def _size_limit(self) -> float:
        request = service_pb2.GetServerInfoRequest()
        try:
            info = self.call("GetServerInfo", request, service_pb2.GetServerInfoResponse, 2)
        except Error:
            return math.inf  # The call itself will tell.
        return int(info.limits.max_message_bytes)

    def close(self) -> None:
        self._channel.close()
