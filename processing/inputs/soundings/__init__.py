"""Where the soundings come from: a folder, or a point layer with attachments."""
