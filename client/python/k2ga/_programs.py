"""Where the native programs are."""

import json
import os
import shutil
from importlib import metadata
from pathlib import Path
from urllib.parse import unquote, urlparse


def _package_source() -> Path:
    """The checkout's client/python, if that is where pip took this package from."""
    try:
        origin = json.loads(metadata.distribution("k2ga").read_text("direct_url.json") or "{}")
    except metadata.PackageNotFoundError:
        origin = {}
    if "dir_info" in origin:
        return Path(unquote(urlparse(origin["url"]).path))
    return Path(__file__).resolve().parent.parent


def find_program(name: str) -> str | None:
    """`k2ga` or `k2ga-server`: by K2GA_SERVER_PROGRAM, in the wheel, on the PATH, or in the
    built checkout."""
    if chosen := os.environ.get("K2GA_SERVER_PROGRAM"):
        beside = chosen if name == "k2ga-server" else shutil.which(Path(chosen).with_name(name))
        if beside:
            return beside
    return (
        shutil.which(Path(__file__).parent / "native" / "bin" / name)
        or shutil.which(name)
        or shutil.which(_package_source().parent.parent / "build" / "bin" / name)
    )
