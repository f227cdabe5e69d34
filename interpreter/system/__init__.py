"""What belongs to the whole process: waiting, signals, Python's stack, and the ways out.

It knows nothing of Scheme, so the terminal core stands on it too.
"""

import errno

# Importing `typing` would add a third to the start-up time.
TYPE_CHECKING = False

VANISHED = errno.EIO, errno.ENXIO, errno.ENODEV, errno.EBADF, errno.ENOTTY
"""What a device that is gone fails with. macOS and the BSDs give the last two."""
