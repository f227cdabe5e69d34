"""TCP, and the Telnet and RFC 2217 protocols that carry a serial line over it."""
