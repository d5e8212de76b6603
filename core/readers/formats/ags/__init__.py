"""AGS3 and AGS4: their groups, and the soundings and side tables that those make."""
