"""The terminal core as Scheme primitives, and the ports that read terminals."""
