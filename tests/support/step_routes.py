"""Hold the two routes through a STEP file equal: from its own records, and through the kernel.

As a plugin, it does so for every file that any test reads in its own process: pytest -p support.step_routes
"""

from unittest import mock

import pytest

from scantling_geometry.readers import plain_step, read
from scantling_geometry.triangles import mesh

read_plain_step = plain_step.read_plain_step


def through_kernel(path, units=None, coarse=False):
    return read._tessellated(path, units, coarse)


def from_records(path, units=None):
    """The model, and how many bodies the kernel built for it."""
    built = []

    def in_kernel(work):
        built.extend((meshes := work()).parts)
        return meshes

    return read_plain_step(path, units, False, in_kernel), len(built)


def assert_same(ours, kernels):
    assert (ours.source, ours.unit_mm, ours.notes) == (kernels.source, kernels.unit_mm, kernels.notes)
    assert [(p.label, p.solid) for p in ours.parts] == [(p.label, p.solid) for p in kernels.parts]
    for own, other in zip(ours.parts, kernels.parts, strict=True):
        assert (own.vertices.shape, own.triangles.shape) == (other.vertices.shape, other.triangles.shape)
        assert abs(own.vertices - other.vertices).max() < 1e-5
        assert mesh.surface_area(own) == pytest.approx(mesh.surface_area(other), rel=1e-7)
        assert mesh.centroid(own) == pytest.approx(mesh.centroid(other), abs=1e-3)
        if own.solid:
            assert mesh.volume(own) == pytest.approx(mesh.volume(other), rel=1e-7)


@pytest.fixture(autouse=True, scope="session")
def both_routes():
    def checked(path, units, coarse, in_kernel):
        model = read_plain_step(path, units, coarse, in_kernel)
        assert_same(model, through_kernel(path, units, coarse))
        return model

    with mock.patch.object(plain_step, "read_plain_step", checked):
        yield
