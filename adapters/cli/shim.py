"""A program named dot that runs orthodot, for the tools that look for that name."""

import os
import shlex
import sys
import sysconfig
from pathlib import Path

from nx_orthocompact.adapters.formats import replace_file
from nx_orthocompact.model.errors import InputError

_MODULE = "nx_orthocompact.adapters.cli.orthodot"
_HEAD = b"#!/bin/sh\n# Written by orthodot --shim, which may replace it.\n"


def write_shim(folder: Path) -> Path:
    """It names this Python in full and never looks along PATH, so it cannot find itself."""
    if os.name == "nt":  # where other programs start only an .exe: pip's launcher, under a new name
        target, mark = folder / "dot.exe", f"from {_MODULE} import main".encode()
        program = Path(sysconfig.get_path("scripts"), "orthodot.exe").read_bytes()
    else:
        target, mark = folder / "dot", _HEAD
        python = os.fsencode(shlex.quote(sys.executable))
        program = _HEAD + b'exec %s -P -m %s "$@"\n' % (python, _MODULE.encode())
    if os.path.lexists(target) and (
        target.is_symlink() or not target.is_file() or mark not in target.read_bytes()
    ):
        raise InputError(f"{target} exists, and orthodot did not write it; choose another folder")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from None
    replace_file(target, program)
    target.chmod(0o755)
    return target
