"""The procedures written in Python: one module for each section of R7RS chapter 6.

A bundled library gets a module's procedures with (import (primitives "module.name")).
"""
