"""What a model holds, for the tree, the search and the completion of names."""

from lifecells.functions import FUNCTIONS
from lifecells.loading.cells import space_form
from lifecells.loading.modules import DeclaredParameter
from lifecells.workbench.space_sheet import example_place
from lifecells.workbench.viewer import Json, Viewer


def contents(viewer: Viewer) -> Json:
    session, cells = viewer.session, viewer.cells
    layout = session.reports.layout
    definitions = session.cells.definition.spaces if session.can_edit else {}
    spaces = [
        {
            "name": name,
            "form": space_form(space),
            "description": space.description,
            "example": str(example_place(viewer, space)),
            "parameters": [*definitions[name].of_kind(DeclaredParameter)] if definitions else [],
            "cells": [
                {"name": cell.name, "parameters": cell.parameters, "description": cell.description}
                for cell in space.shown_cells.values()
            ],
        }
        for name, space in cells.shown_spaces.items()
    ]
    return {
        "title": layout.title,
        "citation": layout.citation,
        "tables": [{"id": each.id, "title": each.title} for each in layout.tables.values()],
        "spaces": spaces,
        "inputs": [
            {"name": name, "parameters": each.key_names, "description": each.description}
            for name, each in sorted(cells.basis.declared.items())
        ],
        "functions": [
            *FUNCTIONS,
            "abs",
            "all",
            "any",
            "int",
            "len",
            "max",
            "min",
            "range",
            "round",
            "sum",
        ],
    }
