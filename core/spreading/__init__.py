"""Lateral spreading: how far the ground moves towards a bank, or down a slope?"""
