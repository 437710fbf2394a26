"""Mending WeasyPrint's structure tree, by which a screen reader reads a PDF, where it falls short of PDF/UA-1."""

from typing import Any

import pydyf

_IN_LIST = ("/LI", "/L", "/Caption")


class Tags:
    def __init__(self, pdf: Any) -> None:
        self._pdf = pdf
        self._root = self._object(pdf.catalog["StructTreeRoot"])
        self._parents = self._object(self._root["ParentTree"])["Nums"]

    def mend(self) -> None:
        waiting = [self._object(self._root["K"][0])]
        while waiting:
            element = waiting.pop()
            if element["S"] == "/L":
                self._mend_list(element)
            if element["S"] == "/Figure" and "Alt" not in element:
                element["Alt"] = pydyf.String("Figure")
            self._mend_links(element)
            children = self._children(element)
            for child in children:
                if {"/LI": "/L", "/LBody": "/LI"}.get(child["S"], element["S"]) != element["S"]:
                    child["S"] = "/Div"
            waiting += children

    def add_field(self, page: Any, widget: Any) -> None:
        """Enter a signature field at the end of the document."""
        whole = self._object(self._root["K"][0])
        link = pydyf.Dictionary({"Type": "/OBJR", "Obj": widget.reference, "Pg": page.reference})
        element = self._element("/Form", whole, [link], page.reference)
        element["Alt"] = widget["TU"]
        whole["K"].append(element.reference)
        widget["StructParent"] = self._parents[-2] + 1
        self._parents.extend([widget["StructParent"], element.reference])

    def _mend_list(self, element: Any) -> None:
        """A list holds only items. A `dl` has a `div` round each term and its value, which is then the item."""
        for index, reference in enumerate(element["K"]):
            child = self._object(reference)
            if child["S"] in _IN_LIST:
                continue
            parts = self._children(child)
            if parts and all(part["S"] == "/LI" for part in parts):
                child["S"] = "/LI"
                for part in parts:
                    part["S"] = "/Lbl" if part is parts[0] and parts[1:] else "/LBody"
            else:
                item = self._element("/LI", element, [], child["Pg"])
                body = self._element("/LBody", item, [reference], child["Pg"])
                item["K"].append(body.reference)
                child["P"], element["K"][index] = body.reference, item.reference

    def _mend_links(self, element: Any) -> None:
        """Each box inside a link has an annotation of its own, which must stand in a Link element."""
        if element["S"] in ("/Link", "/Form"):
            return
        for index, reference in enumerate(element["K"]):
            if isinstance(reference, bytes) and (child := self._object(reference))["Type"] == "/OBJR":
                link = self._element("/Link", element, [reference], child["Pg"])
                element["K"][index] = link.reference
                # The tree's keys count up from 0, so each is at twice its own value.
                self._parents[2 * self._object(child["Obj"])["StructParent"] + 1] = link.reference

    def _children(self, element: Any) -> list[Any]:
        found = (self._object(each) for each in element["K"] if isinstance(each, bytes))
        return [each for each in found if "S" in each]

    def _element(self, kind: str, parent: Any, children: list[Any], page: bytes) -> Any:
        element = pydyf.Dictionary(
            {"Type": "/StructElem", "S": kind, "P": parent.reference, "Pg": page, "K": pydyf.Array(children)}
        )
        self._pdf.add_object(element)
        return element

    def _object(self, reference: bytes) -> Any:
        return self._pdf.objects[int(reference.split()[0])]
