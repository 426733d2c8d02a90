"""Residue and binary multiply-add arrays, measured alike: scripts/datapaths."""
