"""STEP files, as far as they are read without the CAD kernel."""
