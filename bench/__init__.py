"""Benchmarks that run k2ga and its peers side by side. See docs/benchmarks.md."""
