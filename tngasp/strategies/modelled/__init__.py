"""Strategies under a user's model: punishments played out, certificates, and a verifier that needs only the ticks."""
