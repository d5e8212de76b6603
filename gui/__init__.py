"""The desktop's part: the menu, and the dock that draws a selected point's log."""
