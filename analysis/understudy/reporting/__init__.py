"""The report's page, and the folder that it goes into."""
