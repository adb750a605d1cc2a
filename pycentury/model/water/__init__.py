"""Snow, soil water and soil temperature."""
