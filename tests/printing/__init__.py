"""Seeded generators that print a known, synthetic table in many layouts and wordings."""
