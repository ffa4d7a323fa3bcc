"""What the browser can be given when it asks for something."""

from ..charts.figure import Json


def dialog(title: str, body: object) -> Json:
    props = {"dialog-title": {"text": title}, "dialog-body": {"children": body}}
    return {"props": props, "dialog": True}


def csv_file(name: str, text: str) -> Json:
    return {"text": text, "name": f"{name}.csv"}
