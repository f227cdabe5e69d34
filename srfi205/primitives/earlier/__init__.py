"""The terminal core in the shape of C's interface, on which the earlier interfaces are modelled."""
