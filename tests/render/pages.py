"""What each page of a PDF holds, read from its tags and its signature fields."""

from collections import defaultdict

from pypdf import PdfReader


def signature_pages(path):
    pages = PdfReader(path).pages
    return {
        each["/T"]: number
        for number, page in enumerate(pages, 1)
        for each in (found.get_object() for found in page.get("/Annots", ()))
        if each.get("/FT") == "/Sig"
    }


def lonely_pages(path):
    """The pages that hold only the approvals, only the closing line, or only the end of a table and little of it."""
    reader = PdfReader(path)
    numbers = {page.indirect_reference.idnum: number for number, page in enumerate(reader.pages, 1)}
    outside_tables, rows = defaultdict(int), defaultdict(int)

    def visit(element, in_table):
        page = numbers.get(element.raw_get("/Pg").idnum) if "/Pg" in element else None
        rows[page] += element.get("/S") == "/TR"
        for child in element.get("/K", ()):
            if isinstance(child, int):
                outside_tables[page] += not in_table
            elif "/S" in (child := child.get_object()):
                visit(child, in_table or child["/S"] == "/Table")

    visit(reader.trailer["/Root"]["/StructTreeRoot"], False)
    last, found = len(reader.pages), []
    for number, page in enumerate(reader.pages, 1):
        body = page.extract_text().strip()
        closing = int(number == last)
        if outside_tables[number] <= closing and (closing or rows[number] < 25) and "\n" in body:
            found.append((number, "a table's end"))
        elif "Witnessed by" in body and "Record sheet:" not in body and rows[number] < 9:
            found.append((number, "a sheet's end"))
        elif number > 1 and "Signature means" in body and not any(word in body for word in ("SHA-256", "Contents")):
            found.append((number, "the approvals"))
    return found
