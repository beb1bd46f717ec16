"""Drawings of nodes and edges, as DOT and SVG."""
