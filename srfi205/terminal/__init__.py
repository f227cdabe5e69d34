"""The terminal core: plain Python over termios, on file descriptors. It knows nothing of Scheme."""
