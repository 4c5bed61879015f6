"""Codes that are derived from other codes, and inherit their distance bounds and decoders."""
