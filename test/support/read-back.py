"""Prints a file as JSON, as an outside reader sees it: read-back.py vtu|npz|xml FILE

With vtk-arrays or meshio-arrays, prints the arrays of each .vtu file in a folder, flattened.
"""
import json
import sys
from pathlib import Path


def read_grid(path):
    from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(path))
    reader.Update()
    return reader.GetOutput()


def vtu(path):
    from vtkmodules.vtkCommonCore import reference

    grid = read_grid(path)

    def tuples(data, index):
        arrays = map(data.GetArray, range(data.GetNumberOfArrays()))
        return {array.GetName(): array.GetTuple(index) for array in arrays}

    def describe(index):
        """The cell's means, and VTK's interpolation at a point that is no node."""
        cell = grid.GetCell(index)
        place, weights = [0.0] * 3, [0.0] * cell.GetNumberOfPoints()
        cell.EvaluateLocation(reference(0), [0.15, 0.7, 0], place, weights)
        density = grid.GetPointData().GetArray("density")
        return {
            "place": place,
            "density": sum(w * density.GetValue(cell.GetPointId(n)) for n, w in enumerate(weights)),
            "means": tuples(grid.GetCellData(), index),
        }

    return {
        "time": grid.GetFieldData().GetArray("TimeValue").GetValue(0),
        "cells": [describe(index) for index in range(grid.GetNumberOfCells())],
    }


def vtk_arrays(path):
    def flat(array):
        return [array.GetValue(index) for index in range(array.GetNumberOfValues())]

    def named(data):
        return {data.GetArrayName(n): flat(data.GetArray(n)) for n in range(data.GetNumberOfArrays())}

    def points_of(cell):
        return [cell.GetPointId(n) for n in range(cell.GetNumberOfPoints())]

    grid = read_grid(path)
    cells = range(grid.GetNumberOfCells())
    return {
        "points": flat(grid.GetPoints().GetData()),
        "cells": [[grid.GetCellType(n), *points_of(grid.GetCell(n))] for n in cells],
        "pointData": named(grid.GetPointData()),
        "cellData": named(grid.GetCellData()),
        "fieldData": named(grid.GetFieldData()),
    }


def meshio_arrays(path):
    import meshio
    import numpy

    types = {"line": 3, "triangle": 5, "quad": 9}
    types.update(VTK_LAGRANGE_CURVE=68, VTK_LAGRANGE_TRIANGLE=69, VTK_LAGRANGE_QUADRILATERAL=70)

    def named(data):
        return {name: values.ravel().tolist() for name, values in data.items()}

    mesh = meshio.read(path)
    return {
        "points": mesh.points.ravel().tolist(),
        "cells": [[types[block.type], *cell] for block in mesh.cells for cell in block.data.tolist()],
        "pointData": named(mesh.point_data),
        "cellData": named({name: numpy.concatenate(each) for name, each in mesh.cell_data.items()}),
        "fieldData": named(mesh.field_data),
    }


def in_folder(read):
    return lambda folder: {path.stem: read(path) for path in Path(folder).glob("*.vtu")}


def npz(path):
    import numpy

    return {name: array.tolist() for name, array in numpy.load(path).items()}


def xml(path):
    from xml.etree import ElementTree

    return [{"tag": each.tag, **each.attrib} for each in ElementTree.parse(path).iter()]


READERS = {
    "vtu": vtu,
    "npz": npz,
    "xml": xml,
    "vtk-arrays": in_folder(vtk_arrays),
    "meshio-arrays": in_folder(meshio_arrays),
}
print(json.dumps(READERS[sys.argv[1]](sys.argv[2])))
