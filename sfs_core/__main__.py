"""`python -m sfs_core` is the `sfs` command."""

from .cli import main

raise SystemExit(main())
