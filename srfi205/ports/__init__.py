"""How ports read and write terminals, pseudo-terminals and serial lines."""
