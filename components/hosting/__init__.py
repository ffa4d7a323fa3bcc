"""What it takes to serve many people, and strangers. docs/deployment.md is the host's manual."""
