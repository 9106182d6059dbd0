"""The private server that calls without an address share."""

import atexit
import os
import shutil
import subprocess
import tempfile
import threading

from k2ga._programs import find_program

_SHARED_ONLY = tuple(
    f"K2GA_SERVER_{name}" for name in ("TLS_", "TOKEN_", "METRICS_", "HEALTH_", "ADVERTISE")
)
# Its one user needs no protection from large requests.
_DEFAULTS = {
    "K2GA_SERVER_LOG_LEVEL": "warning",
    "K2GA_SERVER_MAX_NODES": "1000000000",
    "K2GA_SERVER_MAX_EDGES": "1000000000",
    "K2GA_SERVER_MAX_TIME_LIMIT": "8760h",
    "K2GA_SERVER_MAX_MESSAGE_SIZE": "2147483647",
}


class _LocalServer:
    """The server ends, and removes its folder, when its standard input closes. So it goes even
    with a pool's worker, which runs no exit handlers."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._process: subprocess.Popen[bytes] | None = None
        self._folder = ""

    def disown(self) -> None:
        """In a forked child, whose copy of the pipe would keep the parent's server alive."""
        self._lock = threading.Lock()
        if self._process is not None:
            for pipe in filter(None, (self._process.stdin, self._process.stdout)):
                pipe.close()
            self._process.returncode = 0  # It is not ours to wait for.
        self._process = None

    def address(self) -> str:
        with self._lock:
            if self._process is None or self._process.poll() is not None:
                self.stop()
                self._start()
            return f"unix:{self._folder}/socket"

    def _start(self) -> None:
        if (program := find_program("k2ga-server")) is None:
            raise FileNotFoundError(
                "k2ga-server was not found: this is the client alone. To get the server too, "
                "pip install the k2ga wheel, or the git URL without #subdirectory. Or run "
                "scripts/build.sh in the checkout, set K2GA_SERVER_PROGRAM to a server's path, or "
                "pass address= for one that runs elsewhere"
            )
        # A socket's path must fit into about a hundred bytes.
        short = len(tempfile.gettempdir()) < 70
        self._folder = tempfile.mkdtemp(prefix="k2ga-", dir=None if short else "/tmp")
        inherited = {k: v for k, v in os.environ.items() if not k.startswith(_SHARED_ONLY)}
        own = {"K2GA_SERVER_OWN_FOLDER": self._folder}
        # LibTorch takes longer to load than most solves do.
        if "K2GA_SERVER_DEVICE" not in inherited:
            inherited.setdefault("K2GA_SERVER_ENGINE", "builtin")
        self._process = subprocess.Popen(
            [program, "--listen", f"unix:{self._folder}/socket", "--until-stdin-closes", "true"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=_DEFAULTS | inherited | own,
            start_new_session=True,  # Ctrl-C is for this process alone.
        )
        if not (self._process.stdout and self._process.stdout.readline()):
            self.stop()
            raise RuntimeError(f"{program} did not start; its message is on standard error")

    def stop(self) -> None:
        if self._process is not None:
            with self._process:
                self._process.kill()
            shutil.rmtree(self._folder, ignore_errors=True)
        self._process = None


local_server = _LocalServer()
atexit.register(local_server.stop)
os.register_at_fork(after_in_child=local_server.disown)
