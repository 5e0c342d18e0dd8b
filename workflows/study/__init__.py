"""From study files and tables to frozen cases in SI."""
