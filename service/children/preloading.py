"""What the fork server runs once, so that every child begins with its imports made."""

from importlib import import_module

from service.children.starting import PRELOADED, lasting_objects

with lasting_objects():
    for _name in PRELOADED:
        import_module(_name)
