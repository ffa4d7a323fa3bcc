"""What a page needs from a control."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from typing import Any

from dash.development.base_component import Component

# {component id: {property: value}}. Two properties are our own: `text` fills a component that has
# no children, cheaply, and `modes` turns classes of the whole document on or off.
Props = dict[str, dict[str, Any]]


class Control(ABC):
    """Edits the field `name` of a page's state, which is also its field in the link.

    Whatever reads a value raises `ParameterError` if it is bad.
    """

    name: str

    @abstractmethod
    def layout(self) -> Component: ...

    @abstractmethod
    def read(self, text: str, so_far: Any) -> Any:
        """The value once `text` is read from a link, which may give a field several times."""

    @abstractmethod
    def write(self, value: Any) -> list[str]:
        """The texts for the link."""

    @abstractmethod
    def inputs(self) -> Mapping[str, Callable[[Any], Any]]:
        """For each component that the user can change, how to read its `value`."""

    @abstractmethod
    def show(self, value: Any) -> Props:
        """What makes the components display `value`."""
