"""The parts of ipp/test_soak.py. Add a printer in printers.py, and a trouble in troubles.py."""
