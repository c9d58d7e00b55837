"""The active geometry and the coordinate system of a GeoDataFrame. Nothing is reprojected."""

import math
import warnings
from typing import Any

import numpy as np

# The projections of national grids stay within this over their countries.
MOST_DISTORTION = 0.02
# As headings state them. The two feet differ by two parts in a million.
UNITS = {"metre": " (m)", "foot": " (ft)", "US survey foot": " (ft)"}


def geometry_columns(frame: Any) -> list[Any]:
    return [name for name, kind in frame.dtypes.items() if kind.name == "geometry"]


def chosen_geometry(name: str, frame: Any, stated: list[str]) -> Any:
    """The array of the column that gives the coordinates, or None if that is no geometry."""
    columns = geometry_columns(frame)
    if stated and stated[0] in frame.columns:
        columns = [column for column in columns if [column] == stated]
    elif len(columns) > 1:
        active = getattr(getattr(frame, "geometry", None), "name", None)
        if not hasattr(type(frame), "to_crs") or active not in columns:
            raise ValueError(f"{name} has the geometries {columns}; name one in 'coordinates'")
        columns = [active]
    return frame[columns[0]].array if columns else None


def crs_text(crs: Any) -> str:
    if crs is None:
        return "no CRS"
    code = crs.to_authority()
    return f"the CRS {':'.join(code)} ({crs.name})" if code else f"the CRS {crs.name!r}"


def are_alike(a: Any, b: Any) -> bool:
    return a is b or (a is not None and b is not None and a.equals(b, ignore_axis_order=True))


def distortion(crs: Any, corners: np.ndarray) -> float:
    """The scale furthest from 1, in any direction, at the outermost places."""
    import pyproj

    known = corners[np.isfinite(corners).all(axis=1)]
    if not crs.is_projected or not len(known):
        return 1.0
    x, y = known[[*known.argmin(axis=0), *known.argmax(axis=0)]].T
    projection = pyproj.Proj(crs)
    factors = projection.get_factors(*projection(x, y, inverse=True))
    scales = np.concatenate([factors.tissot_semimajor, factors.tissot_semiminor])
    scales[~np.isfinite(scales)] = 1
    return float(scales[np.abs(scales - 1).argmax()])


def check_measure(name: str, crs: Any, corners: np.ndarray) -> None:
    """Distances must come out in metres."""
    unit = crs.axis_info[0]
    usual = math.radians(1) if crs.is_geographic else 1
    if not math.isclose(unit.unit_conversion_factor, usual):
        fault = f"whose unit is the {unit.unit_name}"
    elif abs((scale := distortion(crs, corners)) - 1) > MOST_DISTORTION:
        fault = f"which makes distances there {scale:.2f} times as long as they are"
    else:
        return
    raise ValueError(
        f"{name} has {crs_text(crs)}, {fault}; convert it with to_crs(4326) for a radius in "
        "metres, or give metric='plane' for a radius in the map's own units"
    )


def with_coordinates(
    frames: dict[str, Any], stated: list[str], are_measured: bool, options: dict[str, Any]
) -> None:
    """Replaces the frames' geometries by columns that the reader understands, and names those in
    the options. Beside a table of pairs they serve only maps, and what is unfit is left out."""
    chosen = {name: chosen_geometry(name, frame, stated) for name, frame in frames.items()}
    shapes = {name: array for name, array in chosen.items() if array is not None}
    for name, frame in frames.items():
        frames[name] = frame.drop(columns=geometry_columns(frame))
    systems = [array.crs for array in shapes.values()]
    if len(systems) == 2 and not are_alike(*systems):
        fault = f"points has {crs_text(systems[0])}, but sites has {crs_text(systems[1])}"
        if are_measured:
            raise ValueError(f"{fault}; bring both into one with to_crs() or set_crs()")
        warnings.warn(f"{fault}, so their coordinates are left out", stacklevel=4)
        return
    names_numbers = len(stated) == 2
    for name, array in shapes.items():
        bounds, crs = array.bounds, array.crs
        if (bounds[:, :2] < bounds[:, 2:]).any():
            if are_measured:
                raise ValueError(f"{name} has lines or areas; take their centres with centroid")
            continue
        if crs is None:
            # The reader knows what to ask of points that may be degrees.
            texts = [f"POINT ({x!r} {y!r})" * math.isfinite(x) for x, y in bounds[:, :2].tolist()]
            columns = {"geometry": texts}
        else:
            if are_measured and "metric" not in options:
                check_measure(name, crs, bounds[:, :2])
            prefix = "" if names_numbers else "geometry_"
            unit = UNITS.get(crs.axis_info[0].unit_name, "")
            axes = ("lon", "lat") if crs.is_geographic else ("x", "y")
            names = [prefix + axis + unit for axis in axes]
            columns = dict(zip(names, bounds[:, :2].T))
        frames[name] = frames[name].assign(**columns)
        if not names_numbers:
            options["coordinates"] = list(columns)
    is_all = len(shapes) == len({"points", "sites"} & set(options))
    if shapes and is_all and systems[0] is not None:
        options.setdefault("metric", "earth" if systems[0].is_geographic else "plane")
