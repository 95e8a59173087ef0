"""Reading GML and GraphML with networkx, after evening out what real files do and networkx refuses."""

import copy
import re
import warnings
from contextlib import suppress
from typing import Any
from xml.etree import ElementTree

from tngasp import limits
from tngasp.errors import InputError, LimitError, located, missing_extra, printable, quoted
from tngasp.files.text import PathLike, label, read_text

_NAMESPACE = "{http://graphml.graphdrawing.org/xmlns}"
_YED_GEOMETRY = "{http://www.yworks.com/xml/graphml}Geometry"
_YED_CREATOR = re.compile(r'\bCreator\s+"y(Files|Ed)', re.IGNORECASE)
_GML_TOKEN = re.compile(r'"[^"]*+"?|#[^\n]*+|[\[\]]|[^\s\[\]"#]++')
_GML_OWN = ("graph", "node", "edge", "id", "source", "target", "directed", "label")
# An edge's key would have to be unique, and networkx passes attributes on as keyword arguments.
_GML_CLASHES = ("multigraph", "key", "self", "node_for_adding", "u_for_edge", "v_for_edge")
_CODED = "hex_"  # starts a key that networkx would refuse, spelled in hexadecimal
_DECLARED = re.compile(rb"""<\?xml[^>]{0,100}?encoding\s*=\s*["']([\w.-]{1,40})""")


def read_graph(path: PathLike) -> Any:
    """The networkx multigraph in a file, keyed by node id. The content tells the format, whatever the name."""
    try:
        import networkx
    except ImportError:
        raise missing_extra("networkx", "graph") from None

    text = read_text(path, _code_page)
    with located(label(path)):
        kind = "GraphML" if text.lstrip().startswith("<") else "GML"
        try:
            with warnings.catch_warnings(action="ignore"):
                if kind == "GML":
                    return _read_gml(networkx, text)
                return networkx.parse_graphml(_plain_graphml(text), force_multigraph=True)
        except InputError:
            raise
        except (networkx.NetworkXError, ElementTree.ParseError, ValueError) as error:
            raise InputError(f"not valid {kind}: {printable(str(error)[:200])}") from None
        except (TypeError, AttributeError, LookupError):
            # networkx takes the shape of an entry on trust.
            raise InputError(f"not valid {kind}: each node needs one id, and each edge a source and a target") from None


def _code_page(data: bytes) -> str | None:
    """XML declares its encoding, and that of GML is ISO 8859-1."""
    if declared := _DECLARED.match(data):
        return declared[1].decode()
    return None if data.lstrip().startswith(b"<") else "cp1252"


def _read_gml(networkx: Any, text: str) -> Any:
    """An edge's own `directed` overrides the graph's."""
    graph = networkx.parse_gml(_plain_gml(text, False).split("\n"), label=None)
    usual = graph.is_directed()
    if any(one_way != usual for *_, one_way in graph.edges(data="directed", default=usual)):
        graph = networkx.parse_gml(_plain_gml(text, True).split("\n"), label=None)
        both_ways = [edge for edge in graph.edges(data=True) if not edge[2].get("directed", usual)]
        graph.add_edges_from((head, tail, data) for tail, head, data in both_ways)
    for *_, data in (*graph.nodes(data=True), *graph.edges(data=True)):
        for key in [key for key in data if key.startswith(_CODED)]:
            data[bytes.fromhex(key.removeprefix(_CODED)).decode()] = data.pop(key)
    if _YED_CREATOR.search(text):  # other programs, such as Graphviz, write a y that grows upwards
        for _, graphics in graph.nodes(data="graphics"):
            _turn_over(graphics)
    return graph


def _turn_over(geometry: object) -> None:
    """In yEd, y grows downwards, and in a game's positions it grows upwards."""
    if isinstance(geometry, dict) and "y" in geometry:
        with suppress(TypeError, ValueError):  # what is no number is no position either
            geometry["y"] = str(0 - float(geometry["y"]))


def _centre(geometry: dict[str, str]) -> None:
    """yEd's GraphML gives a node's top left corner, where its GML gives the centre."""
    for axis, size in (("x", "width"), ("y", "height")):
        with suppress(KeyError, ValueError):
            geometry[axis] = str(float(geometry[axis]) + float(geometry[size]) / 2)


def _gml_key(token: str) -> str:
    if token.lower() in _GML_OWN:
        return token.lower()
    plain = re.fullmatch("[A-Za-z][A-Za-z0-9_]*", token) and not token.startswith(_CODED)
    return token if plain and token.lower() not in _GML_CLASHES else _CODED + token.encode().hex()


def _plain_gml(text: str, directed: bool) -> str:
    """The same graph on the same lines, as a multigraph and directed if asked, in the spellings that networkx reads."""
    depth = 0
    key = ""
    opened = False

    def plain(match: re.Match[str]) -> str:
        nonlocal depth, key, opened
        token = match[0]
        if token.startswith("#"):
            return ""
        if not key and token not in "[]":
            key = token.lower()
            if token.startswith('"') or re.fullmatch(r"[+-]?[0-9.]+", token):
                return token  # a value with no key, which networkx refuses with its line
            return "declared" if directed and key == "directed" and depth == 1 else _gml_key(token)
        owner, key = key, ""
        depth += (token == "[") - (token == "]")
        limits.require("the nesting", depth, limits.NESTING)
        if token == "[" and depth == 1 and owner == "graph":
            opened = True
            return "[ multigraph 1 " + "directed 1 " * directed
        if owner == "directed" and token not in "[]":
            return " 0" if token.strip('"').lower() in ("0", "0.0", "false", "no") else " 1"
        if token.startswith('"'):
            return token.replace("\n", " ") + "\n" * token.count("\n")
        if token in "[]" or re.fullmatch(r"[+-]?[0-9]{1,40}", token):
            return token
        return f'"{token}"'  # networkx would read 1e5 as the number 1 and a key

    text = _GML_TOKEN.sub(plain, text)
    if not opened:
        raise InputError('it is neither GML, which has "graph [", nor GraphML, which starts with "<"')
    return text


def _plain_graphml(text: str) -> str:
    """The same graph without nesting or mixed directions, and with every value as text."""
    if "<!ENTITY" in text:
        raise InputError("it defines XML entities, which can expand without limit. Remove its DOCTYPE.")
    root = ElementTree.fromstring(text.lstrip())
    level = [root]
    for _ in range(limits.NESTING):
        for element in level:
            element.tag = element.tag if element.tag.startswith("{") else _NAMESPACE + element.tag
            element.tag = re.sub(r"^\{http://graphml\.graphdrawing\.org/xmlns[^}]*\}", _NAMESPACE, element.tag)
        level = [child for element in level for child in element]
    if level:
        raise LimitError(f"the nesting is deeper than the limit of {limits.NESTING} levels")
    graphs = root.findall(f"{_NAMESPACE}graph")
    if len(graphs) != 1:
        raise InputError(f"it holds {len(graphs)} GraphML graphs. It must hold one.")
    top = graphs[0]
    if top.find(f".//{_NAMESPACE}hyperedge") is not None:
        raise InputError("it has hyperedges, which a game cannot have. Replace them by edges.")
    _plain_keys(root)
    for geometry in top.iter(_YED_GEOMETRY):
        _centre(geometry.attrib)
        _turn_over(geometry.attrib)
    nodes, edges = _nodes(top), _edges(top)
    ids = {node.get("id") for node in nodes}
    for edge, _ in edges:
        for end in (edge.get("source"), edge.get("target")):
            if end not in ids:
                raise InputError(f"an edge ends at {quoted(end or '')}, which is not the id of a node")
    top[:] = [*top.findall(f"{_NAMESPACE}data"), *nodes, *(edge for edge, _ in edges)]
    directed = any(one_way for _, one_way in edges)
    top.set("edgedefault", "directed" if directed else "undirected")
    for edge, one_way in edges:
        if directed and not one_way:
            top.append(back := copy.deepcopy(edge))
            back.attrib |= {"source": edge.attrib["target"], "target": edge.attrib["source"]}
    for number, edge in enumerate(top.findall(f"{_NAMESPACE}edge")):
        edge.set("id", str(number))  # networkx would let a repeated id replace an edge
    return ElementTree.tostring(root, encoding="unicode")


def _plain_keys(root: ElementTree.Element) -> None:
    """Declare every key that is used, as text. networkx knows only defaults for nodes or for edges, and not for all."""
    keys = root.findall(f"{_NAMESPACE}key")
    used = dict.fromkeys(data.attrib.setdefault("key", "") for data in root.iter(f"{_NAMESPACE}data"))
    declared = {key.get("id") for key in keys}
    keys += [ElementTree.Element(f"{_NAMESPACE}key", id=name) for name in used if name not in declared]
    general = []
    for key in keys:
        key.attrib |= {"attr.type": "string", "attr.name": key.get("attr.name") or key.get("id") or "unnamed"}
        key.attrib.pop("yfiles.type", None)
        key[:] = [each for each in key.findall(f"{_NAMESPACE}default") if each.text and not len(each)]
        for kind in ("node", "edge") if key.get("for", "all") == "all" else ():
            general.append(twin := copy.deepcopy(key))
            twin.attrib |= {"for": kind, "id": f"{key.get('id')} for {kind}"}  # an id has no spaces
    root[:] = [*general, *keys, *(child for child in root if child.tag != f"{_NAMESPACE}key")]


def _nodes(top: ElementTree.Element) -> list[ElementTree.Element]:
    """The nodes of a graph and of those nested in it, each with its data alone."""
    found: dict[str, ElementTree.Element] = {}
    for node in top.iter(f"{_NAMESPACE}node"):
        key = node.get("id")
        if key is None or key in found:
            raise InputError("a node has no id" if key is None else f"the node id {quoted(key)} is given twice")
        found[key] = ElementTree.Element(node.tag, id=key)
        found[key].extend(node.findall(f"{_NAMESPACE}data"))
    return list(found.values())


def _edges(top: ElementTree.Element) -> list[tuple[ElementTree.Element, bool]]:
    """The edges of a graph and of those nested in it, and whether each is directed."""
    found = []
    for graph in top.iter(f"{_NAMESPACE}graph"):
        usual = graph.get("edgedefault", "").strip().lower() == "directed"
        for edge in graph.findall(f"{_NAMESPACE}edge"):
            found.append((edge, edge.attrib.pop("directed", str(usual)).strip().lower() in ("true", "1")))
    return found
