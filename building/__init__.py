"""What setup.py and pip need to build tngasp. None of it is installed."""
