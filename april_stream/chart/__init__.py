"""The best-first lattice parser and the diagnoser of ill-formed input."""
