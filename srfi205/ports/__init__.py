"""How ports read and write terminals, pseudo-terminals, sockets and serial lines."""
