"""Runs Python and gives its time and peak memory. A child inherits its parent's peak, so this is small."""

import resource
import subprocess
import sys
import time

began = time.perf_counter()
subprocess.run([sys.executable, *sys.argv[1:]], check=True)
print(
    time.perf_counter() - began,
    resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024,
    file=sys.stderr,
)
