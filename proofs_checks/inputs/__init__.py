"""Readers and generators. Each gives one exact matrix stream."""
