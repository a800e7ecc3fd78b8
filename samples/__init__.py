"""A building to try, and a small project for each code and shape. Installed as bimfooting_samples."""
