"""What is the ground at a borehole?"""
