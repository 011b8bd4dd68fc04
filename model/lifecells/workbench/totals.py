"""A total over policy files, as the page shows it: its files, groups and largest policies."""

from lifecells.loading.nodes import Node, show_value
from lifecells.loading.project_cells import ProjectCells
from lifecells.workbench.viewer import Json, Viewer


def files_behind(viewer: Viewer, node: Node) -> list[Json]:
    """Nothing, unless the node is a sum over policies."""
    cells = viewer.cells
    if not isinstance(cells, ProjectCells):
        return []
    site, books = cells.totals.site(node), cells.totals.books
    if site is None or books is None:
        return []
    records, found = books.records(cells, node), []
    for file, total in books.by_file(cells, node).items():
        record = records[file]
        groups = sorted(total.groups.items(), key=lambda each: -abs(each[1]))
        policies = []
        for each in total.largest:
            # Only named here: the file is not read until the policy is opened.
            place = node.place._replace(changes=(*node.place.changes, ((file, each.id), ())))
            policies.append(
                {
                    "node": str(Node(place, site.share, node.args)),
                    "label": each.id,
                    "text": show_value(each.value),
                    "description": f"row {each.row}",
                }
            )
        found.append(
            {
                "label": record.label,
                "extent": record.extent,
                "text": show_value(total.value),
                "groups": [
                    {
                        "label": f"{record.columns[record.grouped_by]} {word}",
                        "text": show_value(value),
                    }
                    for word, value in groups
                    if value
                ],
                "policies": policies,
                "leftOut": len(record.left_out),
            }
        )
    return found
