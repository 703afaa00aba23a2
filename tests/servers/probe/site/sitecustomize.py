import multiprocessing
import os

from tests.servers.probe import register

# As on Windows and macOS, whatever starts a process must do without fork.
multiprocessing.set_start_method("spawn")
os.fork = None

register()
