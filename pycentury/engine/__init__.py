"""Turns a deck into the model's records, compiles and caches the model, runs it and collects its output."""
