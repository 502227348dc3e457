"""Prints a file as JSON, as VTK's or NumPy's own reader sees it: read-back.py vtu|npz|xml FILE"""
import json
import sys


def vtu(path):
    from vtkmodules.vtkCommonCore import reference
    from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(path)
    reader.Update()
    grid = reader.GetOutput()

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


def npz(path):
    import numpy

    return {name: array.tolist() for name, array in numpy.load(path).items()}


def xml(path):
    from xml.etree import ElementTree

    return [{"tag": each.tag, **each.attrib} for each in ElementTree.parse(path).iter()]


print(json.dumps({"vtu": vtu, "npz": npz, "xml": xml}[sys.argv[1]](sys.argv[2])))
