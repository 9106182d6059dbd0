"""Channels, credentials and errors."""

import ipaddress
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import grpc
from google.protobuf.message import Message

from k2ga._local import local_server

_SERVICE = "/k2ga.v1.CriticalNodeService/"
_CHANNEL_OPTIONS = [
    ("grpc.max_receive_message_length", -1),
    ("grpc.initial_reconnect_backoff_ms", 100),
    ("grpc.max_reconnect_backoff_ms", 1000),
    ("grpc.keepalive_time_ms", 10_000),
    ("grpc.http2.max_pings_without_data", 0),
]


class Error(Exception):
    """A call failed. `code` is gRPC's name for the reason, such as INVALID_ARGUMENT."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return f"{self.message} ({self.code})"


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
        options = [*_CHANNEL_OPTIONS, ("grpc.enable_http_proxy", int(not local))]
        files = (server.ca_file, server.key_file, server.cert_file)
        if server.tls or any(files):
            pems = [Path(file).read_bytes() if file else None for file in files]
            credentials = grpc.ssl_channel_credentials(*pems)
            self._channel = grpc.secure_channel(server.address, credentials, options)
        elif server.token and not local:
            raise ValueError("a token goes to another machine only over TLS; set tls=True")
        else:
            self._channel = grpc.insecure_channel(server.address, options)
        self._metadata = (("authorization", f"Bearer {server.token}"),) if server.token else ()

    def call(self, method: str, request: Message, response: type[Message]) -> Any:
        unary = self._channel.unary_unary(_SERVICE + method, _serialise, response.FromString)
        try:
            return unary(request, metadata=self._metadata)
        except grpc.RpcError as error:
            raise to_error(error) from None

    def open_stream(self, method: str, request: Message, response: type[Message]) -> Any:
        streaming = self._channel.unary_stream(_SERVICE + method, _serialise, response.FromString)
        return streaming(request, metadata=self._metadata)

    def close(self) -> None:
        self._channel.close()


def _serialise(message: Message) -> bytes:
    return message.SerializeToString()
