from made_up_office import folder, office

__all__ = ["folder", "office"]
