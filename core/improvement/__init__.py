"""Did the treatment work, and what would?"""
