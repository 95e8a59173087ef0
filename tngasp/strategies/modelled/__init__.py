"""Strategies under a user's model: punishments played out, certificates, and their verifier."""
