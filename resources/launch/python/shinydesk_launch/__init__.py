"""What launch.py runs. That script registers this package without running this file."""
