# Debian drops a package's old version with each security update, so a pinned one soon fails.
ignored:
  - DL3008
