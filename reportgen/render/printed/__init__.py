"""Reading a PDF's pages as a person sees them, and holding them against what the document should show."""
