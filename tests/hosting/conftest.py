import sys

collect_ignore_glob = ["*"] * (sys.platform == "win32")  # gunicorn does not run there
