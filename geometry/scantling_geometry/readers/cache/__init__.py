"""Models that have been read, kept between runs."""
